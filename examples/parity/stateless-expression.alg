// Parity with no variable. An expression becomes branches, so the answer so far is the place in the program.
//   pgac classify examples/parity

input x[8];
output odd;

odd = x[0] ^ x[1] ^ x[2] ^ x[3] ^ x[4] ^ x[5] ^ x[6] ^ x[7];
