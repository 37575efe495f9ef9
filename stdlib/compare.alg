// Equality and order of unsigned numbers.

import "std/bits";

// Whether x = y.
proc equal(x: bits, y: bits): bit {
  if len(x) < len(y) { return equal(y, x); }
  for i in 0..len(x) {
    if x[i] != (i < len(y) && y[i]) { return 0; }
  }
  return 1;
}

// Whether x < y. It reads from the top, and stops at the first difference.
proc less(x: bits, y: bits): bit {
  if len(x) > len(y) && !is_zero(x[len(y)..len(x)]) { return 0; }
  for i in reverse 0..len(y) {
    if i < len(x) && x[i] {
      if !y[i] { return 0; }
    } else if y[i] {
      return 1;
    }
  }
  return 0;
}

// Whether x ≤ y.
proc less_equal(x: bits, y: bits): bit {
  return !less(y, x);
}

// Whether x > y.
proc greater(x: bits, y: bits): bit {
  return less(y, x);
}

// Whether x ≥ y.
proc greater_equal(x: bits, y: bits): bit {
  return !less(x, y);
}

// z = the smaller of x and y.
// Aliasing: z may be x or y.
proc min(x: bits, y: bits, z: bits) {
  if less(y, x) { copy(y, z); } else { copy(x, z); }
}

// z = the larger of x and y.
// Aliasing: z may be x or y.
proc max(x: bits, y: bits, z: bits) {
  if less(x, y) { copy(y, z); } else { copy(x, z); }
}
