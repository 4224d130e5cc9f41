/** Averages a clocked run's setpoints over equal slices of time, for the plot that stacks them. */
import type { Checker } from "../../checkers/checker.ts";
import type { Stack } from "../../history.ts";
import type { World } from "../world.ts";

const MOST_SLICES = 600;

export class StackWatch implements Checker {
  private sliceMs = 1;
  /** For each slice, units times milliseconds: each layer's, and last the total's. */
  private slices: number[][] = [];
  private atMs = 0;
  /** The same columns, as they have stood since `atMs`. */
  private standing: number[];

  /** A layer holds the agents from one of `firsts` up to the next. */
  constructor(
    private readonly world: World,
    private readonly firsts: number[],
  ) {
    this.standing = this.columns();
  }

  private columns(): number[] {
    const { setpointUnits, totalUnits } = this.world.neverOver;
    const layers = this.firsts.map((first, i) =>
      setpointUnits.subarray(first, this.firsts[i + 1]).reduce((sum, units) => sum + units, 0),
    );
    return [...layers, totalUnits];
  }

  private advance(): void {
    const { nowMs } = this.world.clock;
    for (; nowMs > MOST_SLICES * this.sliceMs; this.sliceMs *= 2) {
      this.slices = this.slices.flatMap((slice, i, all) =>
        i % 2 ? [] : [slice.map((area, column) => area + (all[i + 1]?.[column] ?? 0))],
      );
    }
    while (this.atMs < nowMs) {
      const at = Math.floor(this.atMs / this.sliceMs);
      const untilMs = Math.min(nowMs, (at + 1) * this.sliceMs);
      const lastingMs = untilMs - this.atMs;
      this.slices[at] = this.standing.map(
        (units, column) => (this.slices[at]?.[column] ?? 0) + units * lastingMs,
      );
      this.atMs = untilMs;
    }
  }

  onSetpoint(): void {
    this.advance();
    this.standing = this.columns();
  }

  onReport(): void {
    if (this.world.neverOver.totalUnits !== this.standing.at(-1)) this.onSetpoint();
  }

  end(unit: number): Stack {
    this.advance();
    return this.slices.map((slice, at) => {
      const toMs = Math.min(this.atMs, (at + 1) * this.sliceMs);
      const means = slice.map((area) => (area * unit) / (toMs - at * this.sliceMs));
      return { toMs, layers: means.slice(0, -1), total: means[this.firsts.length] };
    });
  }
}
