// Sorting networks. A list is one array, in which word i is `words[i * width..(i + 1) * width]`.

import "std/bits";
import "std/compare";

// Leaves the smaller number in x and the larger in y, which have one length.
// Aliasing: x may be y.
proc compare_swap(x: bits, y: bits) {
  assert len(x) == len(y);
  if less(y, x) { swap(x, y); }
}

// Sorts the words in place, the smallest at index 0, with n (n - 1) / 2 comparators for n words.
// `width` is at least 1, and divides len(words).
proc insertion_sort(words: bits, width: nat) {
  assert width > 0 && len(words) % width == 0;
  for next in 1..len(words) / width {
    for i in reverse 0..next {
      _order(words, width, i, i + 1);
    }
  }
}

// Sorts the words in place, the smallest at index 0, with O(n log² n) comparators. n need not be a power of 2.
// `width` is at least 1, and divides len(words).
proc bitonic_sort(words: bits, width: nat) {
  assert width > 0 && len(words) % width == 0;
  const count = len(words) / width;
  for stage in 0..count {
    if 1 << stage >= count { break; }
    // Pairing a run with the mirror image of its neighbour lets every comparator point the same way.
    _order_pairs(words, width, (2 << stage) - 1);
    for step in reverse 0..stage {
      _order_pairs(words, width, 1 << step);
    }
  }
}

// Orders each word i with word i ^ mask. One past the end counts as the largest, so it would stay there.
proc _order_pairs(words: bits, width: nat, mask: nat) {
  for i in 0..len(words) / width {
    if i ^ mask < i { _order(words, width, i ^ mask, i); }
  }
}

proc _order(words: bits, width: nat, i: nat, j: nat) {
  compare_swap(words[i * width..(i + 1) * width], words[j * width..(j + 1) * width]);
}
