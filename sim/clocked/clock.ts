/** Simulated time: a queue of things to do, in order of time and then of arrival. */

interface Entry {
  atMs: number;
  order: number;
  act: () => void;
}

const before = (a: Entry, b: Entry): boolean => a.atMs < b.atMs || (a.atMs === b.atMs && a.order < b.order);

export class Clock {
  nowMs = 0;
  private readonly heap: Entry[] = [];
  private added = 0;

  at(atMs: number, act: () => void): void {
    const { heap } = this;
    const entry = { atMs: Math.max(this.nowMs, Math.ceil(atMs)), order: this.added++, act };
    let place = heap.length;
    for (; place > 0 && before(entry, heap[(place - 1) >> 1]); place = (place - 1) >> 1) {
      heap[place] = heap[(place - 1) >> 1];
    }
    heap[place] = entry;
  }

  after(delayMs: number, act: () => void): void {
    this.at(this.nowMs + delayMs, act);
  }

  /** Does the next thing. A running fleet always has one, if only a heartbeat. */
  step(): void {
    const { heap } = this;
    const next = heap[0];
    const last = heap.pop() as Entry;
    if (heap.length > 0) {
      let place = 0;
      for (let child = 1; child < heap.length; child = 2 * place + 1) {
        if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
        if (!before(heap[child], last)) break;
        heap[place] = heap[child];
        place = child;
      }
      heap[place] = last;
    }
    this.nowMs = next.atMs;
    next.act();
  }
}
