// Parity with no variable, as an automaton of two states. Reading from the other end keeps the algorithm.
//   pgac classify examples/parity

input x[8];
output odd;

proc after_even(x: bits, left: nat): bit {
  if left == 0 { return 0; }
  if x[left - 1] { return after_odd(x, left - 1); }
  return after_even(x, left - 1);
}

proc after_odd(x: bits, left: nat): bit {
  if left == 0 { return 1; }
  if x[left - 1] { return after_even(x, left - 1); }
  return after_odd(x, left - 1);
}

odd = after_even(x, 8);
