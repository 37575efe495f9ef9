// Division is a partial function: a zero divisor ends in inaction, and gives no result.
//   pgac run examples/divide.alg a=100 b=7
//   pgac run examples/divide.alg a=100 b=0
//   pgac info examples/divide.alg

import "std/arith";

const N = 8;
input a[N], b[N];
output quotient[N], remainder[N];

divide(a, b, quotient, remainder);
