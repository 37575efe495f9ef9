// Arithmetic on unsigned numbers.

import "std/bits";
import "std/compare";

// z = x + 1.
// Aliasing: z may be x.
proc increment(x: bits, z: bits) {
  var carry = 1;
  _ripple(x, x[0..0], 0, carry, z);
}

// z = -x, in two's complement.
// Aliasing: z may be x.
proc negate(x: bits, z: bits) {
  subtract(x[0..0], x, z);
}

// z = x + y, by ripple carry. Give z one bit more to keep the last carry.
// Aliasing: z may be x or y.
proc add(x: bits, y: bits, z: bits) {
  var carry = 0;
  _ripple(x, y, 0, carry, z);
}

// z = x - y, in two's complement. Give z one bit more to keep the sign.
// Aliasing: z may be x or y.
proc subtract(x: bits, y: bits, z: bits) {
  var carry = 1;
  _ripple(x, y, 1, carry, z);
}

// z = x + y + carry, with every bit of y flipped if `flip` is 1.
proc _ripple(x: bits, y: bits, flip: nat, carry: bit, z: bits) {
  for i in 0..len(z) {
    if i < len(x) && x[i] {
      if (i < len(y) && y[i]) != flip {
        z[i] = carry;
        carry = 1;
        continue;
      }
    } else if (i < len(y) && y[i]) == flip {
      z[i] = carry;
      carry = 0;
      continue;
    }
    z[i] = !carry;
  }
}

// z = x + y, by carry lookahead: Sklansky's prefix network finds all carries in log n stages.
// Aliasing: any overlap.
proc add_lookahead(x: bits, y: bits, z: bits) {
  const n = len(z);
  var half_sum[n], generates[n];
  for i in 0..n {
    half_sum[i] = (i < len(x) && x[i]) ^ (i < len(y) && y[i]);
    generates[i] = i < len(x) && i < len(y) && x[i] && y[i];
  }
  var propagates[n] = half_sum;
  for stage in 0..n {
    if 1 << stage >= n { break; }
    for i in 0..n {
      if i >> stage & 1 {
        const below = (i >> stage << stage) - 1;
        generates[i] = generates[i] || propagates[i] && generates[below];
        propagates[i] = propagates[i] && propagates[below];
      }
    }
  }
  for i in 0..n {
    z[i] = half_sum[i] ^ (i > 0 && generates[i - 1]);
  }
}

// z = x * y, by long multiplication. The whole product takes len(x) + len(y) bits.
// Aliasing: any overlap.
proc multiply(x: bits, y: bits, z: bits) {
  var product[len(x) + len(y)] = 0;
  for i in 0..len(y) {
    if y[i] { add(product[i..i + len(x)], x, product[i..i + len(x) + 1]); }
  }
  copy(product, z);
}

// z = x * y, by Karatsuba's three products of half the length.
// Aliasing: any overlap.
proc multiply_karatsuba(x: bits, y: bits, z: bits) {
  if len(x) < len(y) {
    multiply_karatsuba(y, x, z);
    return;
  }
  // Below 4 bits, the sum of two halves is no shorter than the whole.
  if len(y) < 4 {
    multiply(x, y, z);
    return;
  }
  const half = (len(x) + 1) / 2, n = len(x) + len(y);
  var product[n];
  if len(y) <= half {
    // y has no upper half, so two products do.
    var upper[n - half];
    multiply_karatsuba(x[0..half], y, product);
    multiply_karatsuba(x[half..len(x)], y, upper);
    add(product[half..n], upper, product[half..n]);
  } else {
    var x_sum[half + 1], y_sum[half + 1], middle[2 * half + 2];
    multiply_karatsuba(x[0..half], y[0..half], product[0..2 * half]);
    multiply_karatsuba(x[half..len(x)], y[half..len(y)], product[2 * half..n]);
    add(x[0..half], x[half..len(x)], x_sum);
    add(y[0..half], y[half..len(y)], y_sum);
    multiply_karatsuba(x_sum, y_sum, middle);
    subtract(middle, product[0..2 * half], middle);
    subtract(middle, product[2 * half..n], middle);
    add(product[half..n], middle, product[half..n]);
  }
  copy(product, z);
}

// quotient = x / y, rounded down, and remainder = x % y. Inaction if y is 0.
// Aliasing: the results may overlap x and y in any way, but not each other.
proc divide(x: bits, y: bits, quotient: bits, remainder: bits) {
  if is_zero(y) { abort; }
  var rest[len(x) + len(y)], digits[len(x)];
  copy(x, rest);
  for i in reverse 0..len(x) {
    const top = i + len(y) + 1;
    digits[i] = !less(rest[i..top], y);
    if digits[i] { subtract(rest[i..top], y, rest[i..top]); }
  }
  copy(digits, quotient);
  copy(rest[0..len(y)], remainder);
}

// z = the greatest common divisor of x and y, by Stein's binary method. That of 0 and 0 is 0.
// Aliasing: any overlap.
proc gcd(x: bits, y: bits, z: bits) {
  if len(x) < len(y) {
    gcd(y, x, z);
    return;
  }
  const n = len(x);
  var a[n] = x, b[n], common_twos[n];
  copy(y, b);
  for i in 0..n {
    common_twos[i] = !a[0] && !b[0];
    if common_twos[i] {
      shift_right(a, 1, a);
      shift_right(b, 1, b);
    }
  }
  if n > 0 && !a[0] { swap(a, b); }
  // From here a is odd, and each round at least halves a * b.
  for round in 0..2 * n {
    if is_zero(b) { break; }
    if b[0] {
      if less(b, a) { swap(a, b); }
      subtract(b, a, b);
    }
    shift_right(b, 1, b);
  }
  for i in 0..n {
    if common_twos[i] { shift_left(a, 1, a); }
  }
  copy(a, z);
}
