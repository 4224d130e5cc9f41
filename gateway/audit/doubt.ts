/**
 * Something that looks like a breach, but that a report still on its way may explain. A stalled connection can hold
 * reports back for any time, and then gives them all at once. So it takes two answers, `lateMs` apart, to prove it.
 */
export class Doubt {
  private answeredMs?: number;

  /** An answer counts from `dueMs`. */
  constructor(
    private readonly dueMs: number,
    private readonly lateMs: number,
  ) {}

  isDue(nowMs: number): boolean {
    return nowMs >= this.dueMs;
  }

  /** Takes a new report, straight from the board, that does not explain it. Returns whether it is now proven. */
  isProvenBy(atMs: number): boolean {
    if (!this.isDue(atMs)) return false;
    this.answeredMs ??= atMs;
    return atMs >= this.answeredMs + this.lateMs;
  }
}
