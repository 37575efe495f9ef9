// The arm that no input reaches now writes 0.
//   pgac check examples/surprises/impossible-branch/before.alg examples/surprises/impossible-branch/after.alg
//   pgac check examples/surprises/impossible-branch/before.alg examples/surprises/impossible-branch/after.alg --relation sc

input a, b;
output z;

if a {
  z = b;
} else if !a {
  z = !b;
} else {
  z = 0;
}
