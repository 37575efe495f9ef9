// Long multiplication. Its compiled form keeps the loops and grows linearly in N, while the flat form grows
// quadratically. The loop counters are in the service family S, so the two have one and the same thread.
// For the paper's own pair, with backward jumps and a counter in registers, see looping.pga.
//   pgac compile examples/multiply/long.alg -o looping.pga
//   pgac compile examples/multiply/long.alg --flat -o flat.pga
//   pgac check looping.pga flat.pga

import "std/arith";

const N = 8;
input a[N], b[N];
output p[2 * N];

var product[2 * N] = 0;
for i in 0..N {
  if b[i] { add(product[i..i + N], a, product[i..i + N + 1]); }
}
p = product;
