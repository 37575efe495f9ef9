// A ripple-carry adder as a loop. It is the same algorithm as the recursive one.
//   pgac check examples/adder/loop.alg examples/adder/recursive.alg

const N = 8;
input a[N], b[N];
output sum[N + 1];

var carry = 0;
for i in 0..N {
  sum[i] = a[i] ^ b[i] ^ carry;
  carry = a[i] && b[i] || carry && (a[i] || b[i]);
}
sum[N] = carry;
