// Order and shifts of numbers in two's complement, whose top bit is the sign.

import "std/compare";

// Whether x < y. x and y have one length.
proc less_signed(x: bits, y: bits): bit {
  assert len(x) == len(y);
  if len(x) == 0 { return 0; }
  const top = len(x) - 1;
  if x[top] {
    if !y[top] { return 1; }
  } else if y[top] {
    return 0;
  }
  return less(x[0..top], y[0..top]);
}

// Whether x ≤ y. x and y have one length.
proc less_equal_signed(x: bits, y: bits): bit {
  return !less_signed(y, x);
}

// Whether x > y. x and y have one length.
proc greater_signed(x: bits, y: bits): bit {
  return less_signed(y, x);
}

// Whether x ≥ y. x and y have one length.
proc greater_equal_signed(x: bits, y: bits): bit {
  return !less_signed(x, y);
}

// z = x / 2^count, rounded down: the arithmetic shift, which fills with the sign. x and z have one length.
// Aliasing: z may be x.
proc shift_right_signed(x: bits, count: nat, z: bits) {
  assert len(x) == len(z);
  for i in 0..len(z) {
    z[i] = x[count < len(x) - i ? i + count : len(x) - 1];
  }
}
