/** How fast a count grows. */

const WINDOW_MS = 2000;

export class Rate {
  perSecond = 0;
  private window = { startMs: 0, count: 0 };

  update(nowMs: number, count: number): void {
    const { window } = this;
    if (nowMs - window.startMs < WINDOW_MS) return;
    this.perSecond = (1000 * (count - window.count)) / (nowMs - window.startMs);
    this.window = { startMs: nowMs, count };
  }
}
