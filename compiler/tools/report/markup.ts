// HTML from templates. Whatever is put into one is text, unless it is itself the result of a template.

import { wellFormed } from "../../../lang/diagnostics/characters.js";
import { printable } from "../../../lang/diagnostics/render.js";

export class Markup {
  readonly html: string;

  constructor(html: string) {
    this.html = html;
  }
}

/** False and undefined leave nothing, which suits `condition && markup`. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Attribute values must stand in quotes. Prettier would reflow a tag named `html`, and white space counts here. */
export function markup(parts: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(parts.map((part, index) => part + htmlOf(values[index])).join(""));
}

function htmlOf(content: Content): string {
  if (content === false || content === undefined) return "";
  if (content instanceof Markup) return content.html;
  if (typeof content === "object") return content.map(htmlOf).join("");
  const text = wellFormed(String(content)).split("\n").map(printable).join("\n");
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A message, with what it has in backticks set as code. */
export function prose(message: string): Content {
  return message
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? markup`<code class="quoted">${part}</code>` : part));
}
