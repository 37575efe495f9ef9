// A ripple-carry adder by recursion, with its carry stored inverted. It is the same algorithm as the loop.
//   pgac check examples/adder/loop.alg examples/adder/recursive.alg

const N = 8;
stack N + 1;
input a[N], b[N];
output sum[N + 1];

proc ripple(x: bits, y: bits, z: bits, no_carry: bit, i: nat) {
  if i == len(x) {
    z[i] = !no_carry;
    return;
  }
  z[i] = x[i] ^ y[i] ^ !no_carry;
  no_carry = !(x[i] && y[i]) && (no_carry || !x[i] && !y[i]);
  ripple(x, y, z, no_carry, i + 1);
}

var no_carry = 1;
ripple(a, b, sum, no_carry, 0);
