// Sorting by an insertion network. Each hexadecimal digit is one word, so 0x3141 gives 0x4311, which is 17169.
//   pgac run examples/sort/insertion.alg list=0x3141

import "std/sort";

const COUNT = 4, WIDTH = 4;
input list[COUNT * WIDTH];
output sorted[len(list)];

var words[len(list)] = list;
insertion_sort(words, WIDTH);
sorted = words;
