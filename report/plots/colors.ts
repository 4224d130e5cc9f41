/**
 * Drawings carry their light colors as attributes, so an .svg file needs no style sheet. A page overrides
 * them by class in the dark.
 */
import { html, type Markup } from "../html.ts";

type Pair = [light: string, dark: string];

const NAMED = {
  paper: ["#ffffff", "#181c22"],
  ink: ["#1b2027", "#e6e9ee"],
  muted: ["#59636f", "#9ba6b3"],
  grid: ["#e3e7ec", "#2d343e"],
  halo: ["#a9dcc0", "#2c6647"],
  good: ["#15753c", "#58cb86"],
  bad: ["#c22a2a", "#ff8580"],
  warn: ["#946200", "#e8b84e"],
} satisfies Record<string, Pair>;

/** The first few differ in lightness as well as hue. */
const SERIES: Pair[] = [
  ["#1f68c4", "#6aaaf7"],
  ["#dd7410", "#f7a354"],
  ["#12917a", "#43ccb0"],
  ["#8a4dcb", "#bd93f2"],
  ["#d43f7c", "#f583b2"],
  ["#7d8f12", "#b9cc4a"],
  ["#27a5d1", "#8adcf5"],
  ["#8c5730", "#c49a78"],
  ["#c49b00", "#f0d55c"],
  ["#2f3887", "#8a8fe8"],
  ["#9d2235", "#e8646f"],
  ["#738494", "#b4c0cc"],
];

export const SERIES_COLORS = SERIES.length;

/** A name, or the place of a series; places wrap around. */
export type Color = keyof typeof NAMED | number;

/** The attributes that set an element's `currentColor`. */
export function tint(color: Color): Markup {
  if (typeof color === "string") return html`class="${color}" color="${NAMED[color][0]}"`;
  return html`class="c${color % SERIES_COLORS}" color="${SERIES[color % SERIES_COLORS][0]}"`;
}

/** A variable and a class for each color. */
export function colorStyle(): string {
  const pairs = [...Object.entries(NAMED), ...SERIES.map((pair, i) => [`c${i}`, pair] as const)];
  const variables = (side: number): string =>
    `:root{${pairs.map(([name, pair]) => `--${name}:${pair[side]}`).join(";")}}`;
  const classes = pairs.map(([name]) => `.${name}{color:var(--${name})}`).join("");
  return `${variables(0)}@media screen and (prefers-color-scheme:dark){${variables(1)}}${classes}`;
}
