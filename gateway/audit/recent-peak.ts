/** The highest of the values that ended after a given time. It keeps only those that may yet be the highest. */
export class RecentPeak {
  /** The values fall, and the times rise. */
  private readonly ended: { value: number; untilMs: number }[] = [];

  /** Values are added in the order in which they ended. */
  add(value: number, untilMs: number): void {
    const { ended } = this;
    if (untilMs < (ended.at(-1)?.untilMs ?? -Infinity)) return;
    while (ended.length > 0 && ended[ended.length - 1].value <= value) ended.pop();
    ended.push({ value, untilMs });
  }

  forget(beforeMs: number): void {
    while (this.ended[0]?.untilMs < beforeMs) this.ended.shift();
  }

  since(fromMs: number): number {
    return this.ended.find(({ untilMs }) => untilMs > fromMs)?.value ?? -Infinity;
  }
}
