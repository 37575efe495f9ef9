// Parity with no variable. It counts the ones in a natural, which leaves no action.
//   pgac classify examples/parity

input x[8];
output odd;

proc count(x: bits, i: nat, ones: nat): bit {
  if i == len(x) { return ones % 2; }
  if x[i] { return count(x, i + 1, ones + 1); }
  return count(x, i + 1, ones);
}

odd = count(x, 0, 0);
