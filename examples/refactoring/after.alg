// The checksum after a clean-up, in which one slip was made.
//   pgac diff examples/refactoring/before.alg examples/refactoring/after.alg

input a[8], b[8];
output hash[8], odd;

proc parity_of(x: bits, z: bit) {
  var parity = 0;
  for i in 0..8 {
    parity = parity ^ x[i];
  }
  z = parity;
}

var total[8];
var carry = 0;
for i in 0..8 {
  var differ = a[i] ^ b[i];
  total[i] = differ ^ carry;
  carry = a[i] & b[i] | carry & differ;
}

var stirred[8];
for i in reverse 0..8 {
  stirred[i] = total[i] ^ total[(i + 3) % 8] ^ total[(i + 6) % 8];
}
hash = stirred;
parity_of(stirred, odd);
