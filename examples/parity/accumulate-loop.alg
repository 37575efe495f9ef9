// Parity by a running exclusive or, as a loop. The twelve programs of this folder are four algorithms.
//   pgac classify examples/parity

input x[8];
output odd;

var sum = 0;
for i in 0..8 {
  sum = sum ^ x[i];
}
odd = sum;
