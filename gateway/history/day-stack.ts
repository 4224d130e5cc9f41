/** Who got what over the last day, as means over equal slices of time. Its size is bounded. */

const DAY_MS = 86_400_000;
const FIRST_SLICE_MS = 1000;
/** More than a page can show apart. A day then has slices of about eight minutes. */
const MOST_SLICES = 240;
/** In a larger fleet, boards that are next to each other in the scenario share a layer. */
const MOST_LAYERS = 12;

interface Slice {
  /** Its place in time, in slices since the start. */
  place: number;
  samples: number;
  /** Summed over the samples: each layer, and last the total. */
  sums: number[];
}

export interface DaySlice {
  fromMs: number;
  toMs: number;
  layerUnits: number[];
  totalUnits: number;
}

export class DayStack {
  /** The first board of each layer. */
  readonly firsts: number[];
  sliceMs = FIRST_SLICE_MS;
  private kept: Slice[] = [];

  constructor(
    boards: number,
    private readonly startMs: number,
  ) {
    const layers = Math.min(boards, MOST_LAYERS);
    this.firsts = Array.from({ length: layers }, (_, layer) => Math.floor((layer * boards) / layers));
  }

  add(atMs: number, setpointUnits: number[], totalUnits: number): void {
    const { firsts } = this;
    while (Math.min(DAY_MS, atMs - this.startMs) > MOST_SLICES * this.sliceMs) this.widen();
    const layers = firsts.map((first, layer) =>
      setpointUnits.slice(first, firsts[layer + 1]).reduce((a, b) => a + b),
    );
    const place = Math.floor((atMs - this.startMs) / this.sliceMs);
    this.file({ place, samples: 1, sums: [...layers, totalUnits] });
    while ((place - this.kept[0].place) * this.sliceMs > DAY_MS) this.kept.shift();
  }

  /** A time in which nothing was known has none. */
  slices(): DaySlice[] {
    return this.kept.map(({ place, samples, sums }) => {
      const means = sums.map((units) => units / samples);
      const fromMs = this.startMs + place * this.sliceMs;
      return {
        fromMs,
        toMs: fromMs + this.sliceMs,
        layerUnits: means.slice(0, -1),
        totalUnits: means[means.length - 1],
      };
    });
  }

  private file(slice: Slice): void {
    const last = this.kept.at(-1);
    if (last?.place !== slice.place) this.kept.push(slice);
    else {
      last.samples += slice.samples;
      for (const [i, units] of slice.sums.entries()) last.sums[i] += units;
    }
  }

  private widen(): void {
    const { kept } = this;
    this.kept = [];
    this.sliceMs *= 2;
    for (const slice of kept) this.file({ ...slice, place: Math.floor(slice.place / 2) });
  }
}
