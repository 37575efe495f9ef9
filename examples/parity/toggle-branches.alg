// Parity by flipping a flag at each one. Spelling the flip out as branches keeps the algorithm.
//   pgac classify examples/parity

input x[8];
output odd;

var even = 1;
for i in 0..8 {
  if !x[i] { continue; }
  if even { even = 0; } else { even = 1; }
}
if even { odd = 0; } else { odd = 1; }
