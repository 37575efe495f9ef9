// SHA-256 with a typing error: sigma1 rotates by 12 where it should by 11. The explanation points at that line.
//   pgac check examples/sha256.alg examples/sha256-wrong-rotation.alg

import "std/arith";
import "std/crypto";

input block[512];
output digest[256];

// The message schedule. Word t is w[32 * t..32 * t + 32], and bit i of x rotated right by r is x[(i + r) % 32].
var w[64 * 32];
for t in 0..16 {
  w[32 * t..32 * t + 32] = block[480 - 32 * t..512 - 32 * t];
}
for t in 16..64 {
  const w2 = 32 * (t - 2), w7 = 32 * (t - 7), w15 = 32 * (t - 15), w16 = 32 * (t - 16);
  var s0[32], s1[32], sum[32];
  for i in 0..32 {
    s0[i] = w[w15 + (i + 7) % 32] ^ w[w15 + (i + 18) % 32] ^ (i + 3 < 32 && w[w15 + i + 3]);
    s1[i] = w[w2 + (i + 17) % 32] ^ w[w2 + (i + 19) % 32] ^ (i + 10 < 32 && w[w2 + i + 10]);
  }
  add(w[w16..w16 + 32], s0, sum);
  add(sum, w[w7..w7 + 32], sum);
  add(sum, s1, w[32 * t..32 * t + 32]);
}

const H = SHA256_INITIAL;
var a[32] = H[0], b[32] = H[1], c[32] = H[2], d[32] = H[3];
var e[32] = H[4], f[32] = H[5], g[32] = H[6], h[32] = H[7];
for t in 0..64 {
  var sigma0[32], sigma1[32];
  for i in 0..32 {
    sigma0[i] = a[(i + 2) % 32] ^ a[(i + 13) % 32] ^ a[(i + 22) % 32];
    sigma1[i] = e[(i + 6) % 32] ^ e[(i + 12) % 32] ^ e[(i + 25) % 32];
  }
  var choice[32] = e & f ^ !e & g;
  var majority[32] = a & b ^ a & c ^ b & c;
  var t1[32] = SHA256_K[t], t2[32];
  add(t1, w[32 * t..32 * t + 32], t1);
  add(t1, h, t1);
  add(t1, sigma1, t1);
  add(t1, choice, t1);
  add(sigma0, majority, t2);
  h = g;
  g = f;
  f = e;
  add(d, t1, e);
  d = c;
  c = b;
  b = a;
  add(t1, t2, a);
}

proc add_constant(x: bits, constant: nat, z: bits) {
  var y[32] = constant;
  add(x, y, z);
}

add_constant(a, H[0], digest[224..256]);
add_constant(b, H[1], digest[192..224]);
add_constant(c, H[2], digest[160..192]);
add_constant(d, H[3], digest[128..160]);
add_constant(e, H[4], digest[96..128]);
add_constant(f, H[5], digest[64..96]);
add_constant(g, H[6], digest[32..64]);
add_constant(h, H[7], digest[0..32]);
