// Two programs with three edits: a bug on line 3, another formula on line 4, and a statement that has moved.

const program = (x, y, writes) =>
  `input a, b, c, d;\noutput x, y, z;\nx = ${x};\ny = ${y};\nvar p, q;\n${writes.join("\n")}\nz = p ^ q;\n`;

export const EDITED = [
  program("a & b", "c & d", ["p = 0;", "q = 1;"]),
  program("a | b", "c & d & c", ["q = 1;", "p = 0;"]),
];
