// Parity by a tree of exclusive ors. Going depth first keeps the algorithm.
//   pgac classify examples/parity

input x[8];
output odd;

proc fold(x: bits, z: bit) {
  if len(x) == 2 {
    z = x[0] ^ x[1];
    return;
  }
  var low, high;
  fold(x[0..len(x) / 2], low);
  fold(x[len(x) / 2..len(x)], high);
  z = low ^ high;
}

fold(x, odd);
