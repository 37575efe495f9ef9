// A toy checksum: it adds two bytes, stirs the sum, and says whether that has an odd number of ones.
//   pgac diff examples/refactoring/before.alg examples/refactoring/after.alg

input a[8], b[8];
output hash[8], odd;

var sum[8];
var carry = 0;
for i in 0..8 {
  sum[i] = a[i] ^ b[i] ^ carry;
  carry = a[i] & b[i] | carry & (a[i] | b[i]);
}

var stirred[8];
for i in 0..8 {
  stirred[i] = sum[i] ^ sum[(i + 3) % 8] ^ sum[(i + 5) % 8];
}
hash = stirred;

var parity = 0;
for i in 0..8 {
  parity = parity ^ stirred[i];
}
odd = parity;
