// Parity by a running exclusive or. Taking two bits a round keeps the algorithm.
//   pgac classify examples/parity

input x[8];
output odd;

var sum = 0;
for pair in 0..4 {
  sum = sum ^ x[2 * pair];
  sum = sum ^ x[2 * pair + 1];
}
odd = sum;
