// Parity by flipping a flag at each one. At a zero it leaves the flag alone, so it is no running exclusive or.
//   pgac classify examples/parity

input x[8];
output odd;

var flag = 0;
for i in 0..8 {
  if x[i] { flag = !flag; }
}
odd = flag;
