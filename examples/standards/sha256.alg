// SHA-256 of a message of N bytes, in the notation of FIPS 180-4.
//   pgac run examples/standards/sha256.alg message=text:abc --hex

import "std/crypto";

const N = 3, BLOCKS = (N + 8) / 64 + 1, K = SHA256_K;
input message[N][8];
output digest[32][8];

proc Ch(x: bits, y: bits, z: bits): bits[32] { return x & y ^ !x & z; }
proc Maj(x: bits, y: bits, z: bits): bits[32] { return x & y ^ x & z ^ y & z; }
proc Σ0(x: bits): bits[32] { return x >>> 2 ^ x >>> 13 ^ x >>> 22; }
proc Σ1(x: bits): bits[32] { return x >>> 6 ^ x >>> 11 ^ x >>> 25; }
proc σ0(x: bits): bits[32] { return x >>> 7 ^ x >>> 18 ^ x >> 3; }
proc σ1(x: bits): bits[32] { return x >>> 17 ^ x >>> 19 ^ x >> 10; }
proc big_endian(b: bits[4][8]): bits[32] { return b[3] ++ b[2] ++ b[1] ++ b[0]; }

var M[64 * BLOCKS][8] = zext(message ++ zext(0x80, 8), 512 * BLOCKS), H[8][32];
M[len(M) - 4..len(M)] = big_endian(8 * N);
for j in 0..8 { H[j] = SHA256_INITIAL[j]; }
for i in 0..BLOCKS {
  var W[64][32];
  for t in 0..16 { W[t] = big_endian(M[64 * i + 4 * t..64 * i + 4 * t + 4]); }
  for t in 16..64 { W[t] = σ1(W[t - 2]) + W[t - 7] + σ0(W[t - 15]) + W[t - 16]; }
  var a = H[0], b = H[1], c = H[2], d = H[3], e = H[4], f = H[5], g = H[6], h = H[7];
  for t in 0..64 {
    var T1 = h + Σ1(e) + Ch(e, f, g) + K[t] + W[t], T2 = Σ0(a) + Maj(a, b, c);
    h = g;
    g = f;
    f = e;
    e = d + T1;
    d = c;
    c = b;
    b = a;
    a = T1 + T2;
  }
  var working[8][32] = a ++ b ++ c ++ d ++ e ++ f ++ g ++ h;
  for j in 0..8 { H[j] += working[j]; }
}
for j in 0..8 { digest[4 * j..4 * j + 4] = big_endian(H[j]); }
