// Sorting by a bitonic network: the same function as the insertion network, and a different algorithm.
//   pgac check examples/sort/insertion.alg examples/sort/bitonic.alg --relation function
//   pgac check examples/sort/insertion.alg examples/sort/bitonic.alg

import "std/sort";

const COUNT = 4, WIDTH = 4;
input list[COUNT * WIDTH];
output sorted[len(list)];

var words[len(list)] = list;
bitonic_sort(words, WIDTH);
sorted = words;
