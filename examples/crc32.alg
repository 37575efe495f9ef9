// CRC-32 of a message that is read as a big-endian number. "123456789" gives 0xcbf43926, which is 3421780262.
//   pgac run examples/crc32.alg message=0x313233343536373839

import "std/crypto";

const BYTES = 9;
input message[8 * BYTES];
output checksum[32];

crc32(message, checksum);
