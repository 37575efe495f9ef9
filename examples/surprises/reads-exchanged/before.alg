// Two reads of one register do not commute, so exchanging these statements gives a different algorithm.
// The structural relations do not know that both reads get the same reply. The relation sc does.
//   pgac check examples/surprises/reads-exchanged/before.alg examples/surprises/reads-exchanged/after.alg
//   pgac check examples/surprises/reads-exchanged/before.alg examples/surprises/reads-exchanged/after.alg --relation sc

input a;
output p, q;

p = a;
q = a;
