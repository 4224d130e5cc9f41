/** What goes to the terminal: results on stdout, all else on stderr. */

export function wantsColor(stream: NodeJS.WriteStream = process.stdout): boolean {
  return Boolean(stream.isTTY) && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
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
