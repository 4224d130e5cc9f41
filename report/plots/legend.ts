/** What each color and mark stands for: a list that wraps in a page, or rows of SVG in a file. */

import { html, type Markup } from "../html.ts";
import { shortened, widthOf } from "../text.ts";
import { type Color, tint } from "./colors.ts";

export interface Key {
  label: string;
  color: Color;
  mark: "line" | "dashes" | "dot" | "ring" | "band" | "area";
}

/** A generous mean width of a character in a drawing's text. */
export const CHARACTER_PX = 7;
export const ROW_PX = 18;
export const FONT = html`font-family="system-ui,sans-serif" font-size="12"`;
const LABEL_COLUMNS = 36;

const MARKS: Record<Key["mark"], Markup> = {
  line: html`<path d="M0 6h16" stroke="currentColor" stroke-width="3"/>`,
  dashes: html`<path d="M0 6h16" stroke="currentColor" stroke-width="1.5" stroke-dasharray="6 4"/>`,
  dot: html`<circle cx="8" cy="6" r="4.5" fill="currentColor"/>`,
  ring: html`<circle cx="8" cy="6" r="3.5" fill="none" stroke="currentColor" stroke-width="1.5"/>`,
  band: html`<rect width="16" height="12" fill="currentColor" opacity=".35"/>`,
  area: html`<rect width="16" height="12" fill="currentColor"/>`,
};

export function swatch(color: Color, mark: Key["mark"]): Markup {
  return html`<svg class="swatch" width="16" height="12" aria-hidden="true"><g ${tint(color)}>${MARKS[mark]}</g></svg>`;
}

export function legendList(keys: Key[]): Markup {
  const item = ({ label, color, mark }: Key): Markup =>
    html`<li>${swatch(color, mark)}${shortened(label, LABEL_COLUMNS)}</li>`;
  return html`${keys.length > 0 && html`<ul class="legend">${keys.map(item)}</ul>`}`;
}

export function legendRows(keys: Key[], widthPx: number): { markup: Markup; heightPx: number } {
  let [x, y] = [0, 0];
  const items = keys.map(({ label, color, mark }) => {
    const text = shortened(label, LABEL_COLUMNS);
    const itemPx = 34 + CHARACTER_PX * widthOf(text);
    if (x > 0 && x + itemPx > widthPx) [x, y] = [0, y + ROW_PX];
    x += itemPx;
    return html`<g transform="translate(${x - itemPx} ${y})"><g ${tint(color)}>${MARKS[mark]}</g>
      <text x="22" y="10" ${tint("ink")} fill="currentColor">${text}</text></g>`;
  });
  return { markup: html`${items}`, heightPx: keys.length > 0 ? y + ROW_PX : 0 };
}
