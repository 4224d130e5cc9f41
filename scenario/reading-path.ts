/** The way to a field of a JSON payload, as in ENERGY.Current[0], ENERGY.Current.0 or data["1-0:1.7.0"]. */

const BRACKETED = String.raw`\[(?:(0|[1-9]\d*)|"([^"]+)"|'([^']+)')\]`;
const NAME = String.raw`[^.[\]]+`;

export const READING_PATH = new RegExp(`^(?:${NAME}|${BRACKETED})(?:\\.${NAME}|${BRACKETED})*$`);

/** The names and indices of a path that matches READING_PATH; none without a path. */
export function keysOf(path = ""): string[] {
  const steps = path.matchAll(new RegExp(`${BRACKETED}|${NAME}`, "g"));
  return [...steps].map(([name, index, double, single]) => index ?? double ?? single ?? name);
}
