// Parity by a running exclusive or. Recursion in place of the loop keeps the algorithm.
//   pgac classify examples/parity

input x[8];
output odd;

proc fold(rest: bits, total: bit) {
  if len(rest) == 0 { return; }
  total = total ^ rest[0];
  fold(rest[1..len(rest)], total);
}

var total = 0;
fold(x, total);
odd = total;
