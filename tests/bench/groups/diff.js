// `pgac diff` on all the edits of each program in tests/cases/edits.jsonl at once.

import { basename } from "node:path";
import { caseLines, caseText } from "../../support/cases.js";
import { pgac } from "../workloads.js";

export default (workloads) => {
  const cases = caseLines("edits.jsonl").map(JSON.parse);
  return [...new Set(cases.map(({ program }) => program))].map((program) => {
    const [name, before] = [basename(program, ".alg"), caseText(program)];
    const edits = cases.filter((edit) => edit.program === program);
    const after = edits.reduce((text, { find, replace }) => text.replace(find, replace), before);
    const paths = workloads.write(`diff-${name}`, { "old.alg": before, "new.alg": after });
    const labels = edits
      .toSorted((x, y) => before.indexOf(x.find) - before.indexOf(y.find))
      .map(({ keeps }) => `\\{"keeps":"${keeps}","undecided":\\[\\]`);
    return {
      name: `diff of ${name} with its ${edits.length} edits`,
      job: {
        ...pgac(["diff", paths["old.alg"], paths["new.alg"], "--json"], 1),
        output: new RegExp(`"edits":\\[${labels.join(".*")}`),
      },
      peer: workloads.unit(),
      ...(name === "sha256" && { target: 12 }),
    };
  });
};
