// Says how the ports of two programs pair up, where their names would suggest otherwise.

import { portBitName, type Port, type Ports } from "../../runtime/pga/header.js";
import { counted, listed } from "./names.js";

const MOST_PAIRS = 6;

/** Such as "ports pair by position, not by name: inputs `a` ↔ `b` and `b` ↔ `a`". Nothing if the names agree. */
export function portPairing(a: Ports | undefined, b: Ports | undefined): string | undefined {
  if (a === undefined || b === undefined) return undefined;
  const parts = (["inputs", "outputs"] as const).flatMap((kind) => {
    const pairs = unlikePairs(a[kind], b[kind]);
    const shown = pairs.slice(0, MOST_PAIRS);
    if (pairs.length > MOST_PAIRS) shown.push(counted(pairs.length - MOST_PAIRS, "more pair"));
    return pairs.length === 0 ? [] : [`${pairs.length === 1 ? kind.slice(0, -1) : kind} ${listed(shown)}`];
  });
  return parts.length === 0 ? undefined : `ports pair by position, not by name: ${parts.join("; ")}`;
}

/** Walks both lists in step, and cuts wherever a port of either ends. */
function unlikePairs(first: readonly Port[], second: readonly Port[]): string[] {
  const pairs: string[] = [];
  for (let [i, j, x, y] = [0, 0, 0, 0]; i < first.length && j < second.length;) {
    const length = Math.min(first[i].width - x, second[j].width - y);
    if (length > 0 && (first[i].name !== second[j].name || x !== y))
      pairs.push(`${partText(first[i], x, length)} ↔ ${partText(second[j], y, length)}`);
    if ((x += length) === first[i].width) [i, x] = [i + 1, 0];
    if ((y += length) === second[j].width) [j, y] = [j + 1, 0];
  }
  return pairs;
}

function partText(port: Port, start: number, length: number): string {
  if (length === port.width) return `\`${port.name}\``;
  if (length === 1) return `\`${portBitName(port, start)}\``;
  if (port.shape) return `\`${portBitName(port, start)}\` to \`${portBitName(port, start + length - 1)}\``;
  return `\`${port.name}[${start}..${start + length}]\``;
}
