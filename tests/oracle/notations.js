// A direct interpreter of PGLB to PGLEcw, which projects nothing. A program is a list of its instructions' texts.

/** The thread as recursion equations for `solve`, with the start variable. */
export function equationsOf(name, program) {
  const leaving = name === "pglb" ? "D" : "S";
  const partners = bracketsOf(program);
  const actionAt = (at) => /^([+-]?)([a-z][\w:.]*)(\{\*?)?$/.exec(program[at]);

  /** Where control goes from an instruction that has no action. */
  function after(at) {
    const text = program[at];
    const number = Number(/\d+/.exec(text));
    if (text === "!") return "S";
    if (text.startsWith("##L")) return program.includes(text.slice(2)) ? program.indexOf(text.slice(2)) : "S";
    if (text.startsWith("##")) return number - 1;
    if (text.startsWith("#")) return at + number;
    if (text.startsWith("\\#")) return at - number;
    if (text === "*}" || text === "}{") return partners.get(at) + (text === "}{" ? 1 : 0);
    return at + 1;
  }

  function variableAt(at) {
    for (const seen = new Set(); typeof at === "number"; at = after(at)) {
      if (at < 0 || at >= program.length) return leaving;
      if (actionAt(at)) return `X${at}`;
      if (seen.has(at)) return "D";
      seen.add(at);
    }
    return at;
  }

  const equations = {};
  program.forEach((_, at) => {
    const [, sign, action, bracket] = actionAt(at) ?? [];
    if (action === undefined) return;
    const [onward, skipping] = [variableAt(at + 1), variableAt(bracket ? partners.get(at) + 1 : at + 2)];
    equations[`X${at}`] = [sign === "-" ? skipping : onward, action, sign === "+" ? skipping : onward];
  });
  return [equations, variableAt(0)];
}

/** Takes each opening bracket to the one that closes it, and `*}` back to its head. */
function bracketsOf(program) {
  const [partners, open] = [new Map(), []];
  program.forEach((text, at) => {
    if (text.includes("}")) {
      const head = open.pop();
      partners.set(head, at);
      if (text === "*}") partners.set(at, head);
    }
    if (text.includes("{")) open.push(at);
  });
  return partners;
}
