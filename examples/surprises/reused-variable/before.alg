// Registers may be renamed but not merged, so using one variable for two purposes gives a different algorithm.
//   pgac check examples/surprises/reused-variable/before.alg examples/surprises/reused-variable/after.alg
//   pgac check examples/surprises/reused-variable/before.alg examples/surprises/reused-variable/after.alg --relation function

input a, b;
output y, z;

var both = a && b;
y = both;
var either = a || b;
z = either;
