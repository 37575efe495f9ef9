// Karatsuba multiplication: three products of half the length instead of four. It is the same function as long
// multiplication, and a different algorithm.
//   pgac check examples/multiply/long.alg examples/multiply/karatsuba.alg -D N=6 --relation function
//   pgac check examples/multiply/long.alg examples/multiply/karatsuba.alg -D N=6

import "std/arith";

const N = 8;
input a[N], b[N];
output p[2 * N];

// z = x * y, where x and y have n bits and z has 2n.
proc karatsuba(x: bits, y: bits, z: bits) {
  const n = len(x), half = (n + 1) / 2;
  // Below 4 bits, the sum of two halves is no shorter than the whole.
  if n < 4 {
    multiply(x, y, z);
    return;
  }
  karatsuba(x[0..half], y[0..half], z[0..2 * half]);
  karatsuba(x[half..n], y[half..n], z[2 * half..2 * n]);

  // With x = (x1, x0) and y = (y1, y0), the middle term x1 y0 + x0 y1 is (x0 + x1)(y0 + y1) - x0 y0 - x1 y1.
  var x_sum[half + 1], y_sum[half + 1], middle[2 * half + 2];
  add(x[0..half], x[half..n], x_sum);
  add(y[0..half], y[half..n], y_sum);
  karatsuba(x_sum, y_sum, middle);
  subtract(middle, z[0..2 * half], middle);
  subtract(middle, z[2 * half..2 * n], middle);
  add(z[half..2 * n], middle, z[half..2 * n]);
}

var product[2 * N];
karatsuba(a, b, product);
p = product;
