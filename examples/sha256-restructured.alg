// SHA-256 after a clean-up: procs extracted, the working variables gathered in one array, independent steps
// reordered, and the choice word stored inverted. It is still the same algorithm.
//   pgac check examples/sha256.alg examples/sha256-restructured.alg

import "std/crypto";
import "std/arith";

input block[512];
output digest[256];

proc small_sigma(x: bits, first: nat, second: nat, shift: nat, z: bits) {
  for i in 0..32 {
    z[i] = x[(i + first) % 32] ^ x[(i + second) % 32] ^ (i + shift < 32 && x[i + shift]);
  }
}

proc big_sigma(x: bits, first: nat, second: nat, third: nat, z: bits) {
  for i in 0..32 {
    z[i] = x[(i + first) % 32] ^ x[(i + second) % 32] ^ x[(i + third) % 32];
  }
}

// The schedule's next word, from the sixteen before it.
proc extend(before: bits, word: bits) {
  var recent[32], early[32], total[32];
  small_sigma(before[14 * 32..15 * 32], 17, 19, 10, recent);
  small_sigma(before[32..64], 7, 18, 3, early);
  add(before[0..32], early, total);
  add(total, before[9 * 32..10 * 32], total);
  add(total, recent, word);
}

// sum += x, where `inverted` holds !x.
proc add_inverted(sum: bits, inverted: bits) {
  var carry = 0;
  for i in 0..32 {
    if sum[i] {
      if inverted[i] {
        sum[i] = !carry;
      } else {
        sum[i] = carry;
        carry = 1;
      }
    } else if inverted[i] {
      sum[i] = carry;
      carry = 0;
    } else {
      sum[i] = !carry;
    }
  }
}

// What the words e to h bring to a round.
proc mix_lower(e: bits, f: bits, g: bits, h: bits, word: bits, constant: nat, sum: bits) {
  var rotated[32];
  sum = constant;
  add(sum, word, sum);
  add(sum, h, sum);
  big_sigma(e, 6, 11, 25, rotated);
  add(sum, rotated, sum);
  var not_chosen[32] = !(e & f ^ !e & g);
  add_inverted(sum, not_chosen);
}

// What the words a to c bring to a round.
proc mix_upper(a: bits, b: bits, c: bits, sum: bits) {
  var rotated[32];
  big_sigma(a, 2, 13, 22, rotated);
  var majority[32] = a & b ^ a & c ^ b & c;
  add(rotated, majority, sum);
}

// `state` holds the words a to h, with a at the top.
proc round(state: bits, word: bits, constant: nat) {
  var upper[32], lower[32];
  mix_lower(state[96..128], state[64..96], state[32..64], state[0..32], word, constant, lower);
  state[0..96] = state[32..128];
  add(state[128..160], lower, state[96..128]);
  mix_upper(state[224..256], state[192..224], state[160..192], upper);
  state[128..224] = state[160..256];
  add(lower, upper, state[224..256]);
}

var state[256], initial[256], schedule[64 * 32];
for i in 0..8 {
  state[32 * i..32 * i + 32] = SHA256_INITIAL[7 - i];
  initial[32 * i..32 * i + 32] = SHA256_INITIAL[7 - i];
}
for t in reverse 0..16 {
  schedule[32 * t..32 * t + 32] = block[480 - 32 * t..512 - 32 * t];
}
for t in 16..64 {
  extend(schedule[32 * (t - 16)..32 * t], schedule[32 * t..32 * t + 32]);
}
for t in 0..64 {
  round(state, schedule[32 * t..32 * t + 32], SHA256_K[t]);
}
for i in 0..8 {
  const low = 32 * i, high = low + 32;
  add(state[low..high], initial[low..high], digest[low..high]);
}
