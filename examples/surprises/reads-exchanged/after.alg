// The two reads of `a` have changed places: now the first decides q, and the second p.
//   pgac check examples/surprises/reads-exchanged/before.alg examples/surprises/reads-exchanged/after.alg
//   pgac check examples/surprises/reads-exchanged/before.alg examples/surprises/reads-exchanged/after.alg --relation sc

input a;
output p, q;

q = a;
p = a;
