// Moving and counting bits.

// z = x.
// Aliasing: z may be x.
proc copy(x: bits, z: bits) {
  shift_right(x, 0, z);
}

// Exchanges the contents of x and y, which have one length.
// Aliasing: x may be y.
proc swap(x: bits, y: bits) {
  assert len(x) == len(y);
  for i in 0..len(x) {
    if x[i] {
      x[i] = y[i];
      y[i] = 1;
    } else {
      x[i] = y[i];
      y[i] = 0;
    }
  }
}

// z = x * 2^count.
// Aliasing: z may be x.
proc shift_left(x: bits, count: nat, z: bits) {
  for i in reverse 0..len(z) {
    z[i] = i >= count && i - count < len(x) && x[i - count];
  }
}

// z = x / 2^count, rounded down.
// Aliasing: z may be x.
proc shift_right(x: bits, count: nat, z: bits) {
  for i in 0..len(z) {
    z[i] = count < len(x) && i < len(x) - count && x[i + count];
  }
}

// z = x with each bit moved `count` places up, and round from the top. x and z have one length.
// Aliasing: any overlap.
proc rotate_left(x: bits, count: nat, z: bits) {
  assert len(x) == len(z);
  if len(x) > 0 { rotate_right(x, len(x) - count % len(x), z); }
}

// z = x with each bit moved `count` places down, and round from the bottom. x and z have one length.
// Aliasing: any overlap.
proc rotate_right(x: bits, count: nat, z: bits) {
  assert len(x) == len(z);
  var before[len(x)] = x;
  for i in 0..len(z) {
    z[i] = before[(i + count % len(x)) % len(x)];
  }
}

// z = the bits of x in the opposite order. x and z have one length.
// Aliasing: any overlap.
proc reverse(x: bits, z: bits) {
  assert len(x) == len(z);
  var before[len(x)] = x;
  for i in 0..len(z) {
    z[i] = before[len(x) - 1 - i];
  }
}

// z = x if `condition` is 1, and y if it is 0.
// Aliasing: z may be x or y, and may hold `condition`.
proc select(condition: bit, x: bits, y: bits, z: bits) {
  if condition { copy(x, z); } else { copy(y, z); }
}

// Whether every bit of x is 0.
proc is_zero(x: bits): bit {
  for i in 0..len(x) {
    if x[i] { return 0; }
  }
  return 1;
}

// Whether x has an odd number of ones.
proc parity(x: bits): bit {
  var odd = 0;
  for i in 0..len(x) {
    if x[i] { odd = !odd; }
  }
  return odd;
}

// z = the number of ones in x.
// Aliasing: any overlap.
proc popcount(x: bits, z: bits) {
  var count[len(z)] = 0;
  for i in 0..len(x) {
    if !x[i] { continue; }
    for j in 0..len(count) {
      // The count is at most i + 1, so the carry goes no further.
      if 1 << j > i + 1 { break; }
      if !count[j] {
        count[j] = 1;
        break;
      }
      count[j] = 0;
    }
  }
  z = count;
}

// z = the number of zeros above the highest one of x, or len(x) if there is none.
// Aliasing: any overlap.
proc leading_zeros(x: bits, z: bits) {
  for zeros in 0..len(x) + 1 {
    if zeros == len(x) || x[len(x) - 1 - zeros] {
      for i in 0..len(z) {
        z[i] = zeros >> i & 1;
      }
      return;
    }
  }
}
