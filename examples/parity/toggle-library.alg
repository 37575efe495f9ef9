// Parity from the standard library, which turns out to flip a flag at each one.
//   pgac classify examples/parity

import "std/bits";

input x[8];
output odd;

odd = parity(x);
