// The block function of ChaCha20, in the notation of RFC 8439. It gives 64 bytes of key stream.
//   pgac run examples/standards/chacha20.alg key=0 counter=0 nonce=0 --hex

input key[32][8], counter[32], nonce[12][8];
output stream[64][8];

proc quarter_round(a: bits, b: bits, c: bits, d: bits) {
  a += b;
  d ^= a;
  d <<<= 16;
  c += d;
  b ^= c;
  b <<<= 12;
  a += b;
  d ^= a;
  d <<<= 8;
  c += d;
  b ^= c;
  b <<<= 7;
}

// "expand 32-byte k", whose first letter is the lowest byte.
const SIGMA = 0x6b206574_79622d32_3320646e_61707865;

var initial[16][32] = zext(SIGMA, 128) ++ key ++ counter ++ nonce;
var x[16][32] = initial;
for round in 0..10 {
  for i in 0..4 { quarter_round(x[i], x[4 + i], x[8 + i], x[12 + i]); }
  for i in 0..4 {
    quarter_round(x[i], x[4 + (i + 1) % 4], x[8 + (i + 2) % 4], x[12 + (i + 3) % 4]);
  }
}
for i in 0..16 { stream[4 * i..4 * i + 4] = x[i] + initial[i]; }
