// Euclid's algorithm for the greatest common divisor.
//   pgac run examples/standards/euclid.alg m=1071 n=462

const N = 16;
input m[N], n[N];
output gcd[N];

var a = m, b = n;
// Consecutive Fibonacci numbers take longest, and those grow by a factor of more than 2^(2/3) each round.
while b != 0 limit 3 * N / 2 + 1 {
  var r = a % b;
  a = b;
  b = r;
}
gcd = a;
