/** Markup for HTML and SVG in which whatever is filled in stays text, unless it is markup already. */
import { printable } from "./text.ts";

export class Markup {
  constructor(readonly source: string) {}
}

/** `false` and `undefined` leave nothing, so that a part can be written `wanted && html`…``. */
export type Content = Markup | string | number | false | undefined | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join("");
  if (content === false || content === undefined) return "";
  return printable(String(content)).replace(/[&<>"']/g, (found) => `&#${found.charCodeAt(0)};`);
}

/** Safe between tags and in quoted attributes; not in a script, a style or an address. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, i) => part.replace(/\n\s+/g, "\n") + sourceOf(contents[i])).join(""));
}
