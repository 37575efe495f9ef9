// One variable does the work of two.
//   pgac check examples/surprises/reused-variable/before.alg examples/surprises/reused-variable/after.alg
//   pgac check examples/surprises/reused-variable/before.alg examples/surprises/reused-variable/after.alg --relation function

input a, b;
output y, z;

var t = a && b;
y = t;
t = a || b;
z = t;
