// Parity by a running exclusive or. Storing it inverted, and reading the input first, keeps the algorithm.
//   pgac classify examples/parity

input x[8];
output odd;

var even = 1;
for i in 0..8 {
  even = x[i] != even;
}
odd = !even;
