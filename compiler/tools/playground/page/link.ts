// The work as the fragment of an address, which a browser sends to no server: JSON, gzip and then base64url.
// gzip has a checksum, so a link that was cut short or changed is never taken for other programs.

import { RELATIONS } from "../../../verdict/result.js";
import { NOTATIONS, type Draft, type Work } from "../protocol.js";

const PREFIX = "#v1=";
/** Firefox takes addresses of up to 1 MiB. */
const LONGEST_FRAGMENT = 1_000_000;
const MOST_BYTES = 4 << 20;
const LONGEST_NAME = 200;

/** Undefined if the work is too large for a link. */
export async function fragmentOf(work: Work): Promise<string | undefined> {
  if (work.a.text.length + work.b.text.length > MOST_BYTES) return undefined;
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > MOST_BYTES) return undefined;
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("gzip"))).arrayBuffer();
  if ((bytes.byteLength * 4) / 3 > LONGEST_FRAGMENT) return undefined;
  const binary = Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join("");
  return PREFIX + btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if the link is damaged. */
export async function workOf(fragment: string): Promise<Work | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    const {
      a,
      b,
      relation,
      control = "",
    } = (await new Response(stream.pipeThrough(capped())).json()) as Work;
    const isSound = isDraft(a) && isDraft(b) && RELATIONS.includes(relation) && typeof control === "string";
    return isSound ? { a, b, relation, control } : undefined;
  } catch {
    return undefined;
  }
}

function capped(): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, controller) {
      if ((size += chunk.length) > MOST_BYTES) controller.error(new RangeError("the link holds too much"));
      else controller.enqueue(chunk);
    },
  });
}

function isDraft(draft: Partial<Draft> | undefined): boolean {
  return (
    typeof draft?.text === "string" &&
    typeof draft.name === "string" &&
    draft.name.length <= LONGEST_NAME &&
    (draft.language === undefined || NOTATIONS.includes(draft.language))
  );
}
