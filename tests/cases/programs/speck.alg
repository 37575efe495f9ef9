// A toy cipher in the manner of Speck, with a parity bit.
import "std/arith";
const W = 8;
const ROUNDS = 3;
input key[2 * W], pt[2 * W];
output ct[2 * W], parity;
var x[W] = pt[0..W], y[W] = pt[W..2 * W];
var k[W] = key[0..W], l[W] = key[W..2 * W];
for r in 0..ROUNDS {
  var t[W], u[W];
  for i in 0..W { t[i] = x[(i + 7) % W]; }
  add(t, y, x);
  x = x ^ k;
  for i in 0..W { u[(i + 2) % W] = y[i]; }
  y = u ^ x;
  var p[W], q[W];
  for i in 0..W { p[i] = l[(i + 7) % W]; }
  add(p, k, l);
  l = l ^ r;
  for i in 0..W { q[(i + 2) % W] = k[i]; }
  k = q ^ l;
}
var odd = 0;
for i in 0..W {
  if x[i] { odd = !odd; }
}
for i in 0..W {
  ct[i] = x[i];
}
for j in 0..W {
  ct[W + j] = y[j];
}
if odd {
  parity = y[0];
} else {
  parity = k[0] & l[1];
}
