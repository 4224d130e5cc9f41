/** What goes to the terminal: results on stdout, all else on stderr. */

import type { TextOptions } from "../report/terminal/terminal.ts";
import { printable } from "../report/text.ts";

export function wantsColor(stream: NodeJS.WriteStream = process.stdout): boolean {
  return Boolean(stream.isTTY) && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export function tell(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function warn(warning: string): void {
  tell(`Warning: ${warning}`);
}

const AGENTS_PER_WRITE = 1000;

/** A large fleet's agents go out in pieces, so that their text is never held twice. */
export function printJson(value: unknown): void {
  const { agents } = Object(value);
  if (!Array.isArray(agents) || agents.length <= AGENTS_PER_WRITE) {
    process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
    return;
  }
  const [head, tail] = JSON.stringify({ ...Object(value), agents: [] }, null, 2).split('\n  "agents": []');
  for (let at = 0; at < agents.length; at += AGENTS_PER_WRITE) {
    const lines = agents.slice(at, at + AGENTS_PER_WRITE).map((agent) => `\n    ${JSON.stringify(agent)}`);
    process.stdout.write(`${at ? "," : `${head}\n  "agents": [`}${lines.join()}`);
  }
  process.stdout.write(`\n  ]${tail}\n`);
}

/** As JSON, or as the text that a person reads. */
export function printResult<T>(
  value: T,
  textOf: (value: T, options: TextOptions) => string,
  json = false,
): void {
  if (json) printJson(value);
  else process.stdout.write(textOf(value, { color: wantsColor() }));
}

/** Stays silent for the first second. Then it rewrites one line on a terminal, or adds a line now and then. */
export class Progress {
  private nextMs = performance.now() + 1000;
  private shown = false;

  show(text: () => string): void {
    if (performance.now() < this.nextMs) return;
    const rewrites = process.stderr.isTTY && process.env.TERM !== "dumb";
    this.nextMs = performance.now() + (rewrites ? 200 : 5000);
    this.shown = Boolean(rewrites);
    process.stderr.write(
      rewrites ? `\r${text().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${text()}\n`,
    );
  }

  end(): void {
    if (this.shown) process.stderr.write("\r\x1b[K");
    this.shown = false;
  }
}
