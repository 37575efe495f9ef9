// No input reaches the last arm, yet it is part of the behaviour, and changing it gives a different algorithm.
// The relation sc leaves out such branches, so this pair is ≅sc without being ≅sa.
//   pgac check examples/surprises/impossible-branch/before.alg examples/surprises/impossible-branch/after.alg
//   pgac check examples/surprises/impossible-branch/before.alg examples/surprises/impossible-branch/after.alg --relation sc

input a, b;
output z;

if a {
  z = b;
} else if !a {
  z = !b;
} else {
  abort;
}
