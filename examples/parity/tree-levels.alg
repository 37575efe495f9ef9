// Parity by a tree of exclusive ors, one level after another.
//   pgac classify examples/parity

input x[8];
output odd;

var pairs[4], halves[2];
for i in 0..4 {
  pairs[i] = x[2 * i] ^ x[2 * i + 1];
}
for i in 0..2 {
  halves[i] = pairs[2 * i] ^ pairs[2 * i + 1];
}
odd = halves[0] ^ halves[1];
