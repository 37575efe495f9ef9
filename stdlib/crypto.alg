// Hashes and checksums. Messages, blocks, states and digests are big-endian numbers: "abc" is 0x616263.

import "std/arith";

// The eight words of the initial hash value of SHA-256.
const SHA256_INITIAL = [
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
];

// The 64 round constants of SHA-256.
const SHA256_K = [
  0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
  0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
  0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
  0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
  0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
  0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
  0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
  0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
];

// digest = the SHA-256 hash of a message of any length, which is padded here. digest has 256 bits.
// Aliasing: any overlap.
proc sha256(message: bits, digest: bits) {
  assert len(digest) == 256;
  const blocks = (len(message) + 64) / 512 + 1, padding = 512 * blocks - len(message);
  var padded[512 * blocks], state[256];
  padded[padding..len(padded)] = message;
  padded[padding - 1] = 1;
  padded[0..padding - 1] = len(message);
  for i in 0..8 {
    state[224 - 32 * i..256 - 32 * i] = SHA256_INITIAL[i];
  }
  for i in reverse 0..blocks {
    sha256_compress(state, padded[512 * i..512 * (i + 1)], state);
  }
  digest = state;
}

// next = the SHA-256 compression function of a 256-bit state and a 512-bit block. next has 256 bits.
// Aliasing: next may be state, and may overlap block in any way.
proc sha256_compress(state: bits, block: bits, next: bits) {
  assert len(state) == 256 && len(block) == 512 && len(next) == 256;
  var schedule[64 * 32], working[256] = state;
  for t in 0..64 {
    const at = 32 * t;
    if t < 16 {
      schedule[at..at + 32] = block[480 - at..512 - at];
    } else {
      _sha256_extend(schedule[at - 512..at], schedule[at..at + 32]);
    }
    _sha256_round(working, schedule[at..at + 32], SHA256_K[t]);
  }
  for i in 0..8 {
    const low = 32 * i, high = low + 32;
    add(state[low..high], working[low..high], next[low..high]);
  }
}

// The schedule's next word, from the sixteen before it.
proc _sha256_extend(before: bits, word: bits) {
  add(before[0..32], before[9 * 32..10 * 32], word);
  _add_small_sigma(before[32..64], 7, 18, 3, word);
  _add_small_sigma(before[14 * 32..15 * 32], 17, 19, 10, word);
}

// `working` holds the words a to h, with a at the top.
proc _sha256_round(working: bits, word: bits, constant: nat) {
  const A = 224, B = 192, C = 160, D = 128, E = 96, F = 64, G = 32, H = 0;
  var sum[32] = constant, choice[32], majority[32];
  for i in 0..32 {
    if working[E + i] { choice[i] = working[F + i]; } else { choice[i] = working[G + i]; }
    if working[A + i] {
      majority[i] = working[B + i] || working[C + i];
    } else {
      majority[i] = working[B + i] && working[C + i];
    }
  }
  add(sum, word, sum);
  add(sum, working[H..H + 32], sum);
  add(sum, choice, sum);
  _add_big_sigma(working[E..E + 32], 6, 11, 25, sum);
  add(working[D..D + 32], sum, working[D..D + 32]);
  _add_big_sigma(working[A..A + 32], 2, 13, 22, sum);
  working[0..A] = working[32..256];
  add(sum, majority, working[A..A + 32]);
}

proc _add_small_sigma(x: bits, first: nat, second: nat, shift: nat, sum: bits) {
  var mixed[32];
  for i in 0..32 {
    mixed[i] = x[(i + first) % 32] ^ x[(i + second) % 32] ^ (i + shift < 32 && x[i + shift]);
  }
  add(sum, mixed, sum);
}

proc _add_big_sigma(x: bits, first: nat, second: nat, third: nat, sum: bits) {
  var mixed[32];
  for i in 0..32 {
    mixed[i] = x[(i + first) % 32] ^ x[(i + second) % 32] ^ x[(i + third) % 32];
  }
  add(sum, mixed, sum);
}

// checksum = the CRC-32 of zlib, PNG and Ethernet, of a message of whole bytes. checksum has 32 bits.
// Aliasing: any overlap.
proc crc32(message: bits, checksum: bits) {
  assert len(message) % 8 == 0 && len(checksum) == 32;
  const POLYNOMIAL = 0xedb88320;
  // A ring that starts at `oldest`, so that a shift moves no bit.
  var ring[32] = !0;
  for step in 0..len(message) {
    const oldest = step % 32, byte = len(message) / 8 - 1 - step / 8;
    ring[oldest] = ring[oldest] ^ message[8 * byte + step % 8];
    if ring[oldest] {
      for i in 0..31 {
        const tap = (oldest + 1 + i) % 32;
        if POLYNOMIAL >> i & 1 { ring[tap] = !ring[tap]; }
      }
    }
  }
  for i in 0..32 {
    checksum[i] = !ring[(len(message) + i) % 32];
  }
}
