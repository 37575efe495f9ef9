// The first store to `both` is gone, and with it one action.
//   pgac check examples/surprises/dead-store/before.alg examples/surprises/dead-store/after.alg
//   pgac check examples/surprises/dead-store/before.alg examples/surprises/dead-store/after.alg --relation function

input a, b;
output z;

var both = a && b;
z = both;
