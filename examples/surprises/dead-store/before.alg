// A store that nothing reads is still an action, so taking it out gives a different algorithm for the same function.
//   pgac check examples/surprises/dead-store/before.alg examples/surprises/dead-store/after.alg
//   pgac check examples/surprises/dead-store/before.alg examples/surprises/dead-store/after.alg --relation function

input a, b;
output z;

var both = 0;
both = a && b;
z = both;
