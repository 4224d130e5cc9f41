/**
 * Tells a diverging run from a slow one. Symbols clip, so shares never run away to infinity: too large a step
 * shows as a swing that is wide, turns back every round, and does not die down.
 */
import { chatters } from "../plan/modes.ts";
import type { Plan } from "../plan/plan.ts";

/** Rounds between two looks, each of three rounds in a row; and how many looks in a row must show it. */
const GAP = 64;
const LOOKS = 3;
/** Levels of gradient that a swing must cover; chatter covers only a few. */
const WIDE_LEVELS = 16;

export class DivergenceWatch {
  diverged = false;
  private recent: Float64Array[] = [];
  private firstSwing = 0;
  private looks = 0;

  private readonly wideLevels: number;

  constructor({ scenario, curve, ranges, scale, fleet }: Plan) {
    // What chatters by nature has diverged only if it swings further than the gradients lay apart at the start.
    const levels = chatters(scenario, curve)
      ? Math.max(WIDE_LEVELS, (ranges.gradients[1] - ranges.gradients[0]) / scale.q)
      : WIDE_LEVELS * (curve?.stair && !curve.codes ? curve.stair / scale.q : 1);
    this.wideLevels = Math.min(levels, fleet.top + 1);
  }

  wants(round: number): boolean {
    return round % GAP >= GAP - 3;
  }

  /** The symbols of a round that `wants` asked for. */
  see(symbols: Float64Array): void {
    if (this.recent.push(symbols) < 3) return;
    const [first, second, third] = this.recent;
    this.recent = [];
    let swing = 0;
    for (let i = 0; i < first.length; i++) {
      const [out, back] = [second[i] - first[i], second[i] - third[i]];
      if (out * back > 0) swing = Math.max(swing, Math.min(Math.abs(out), Math.abs(back)));
    }
    const lasting = swing >= this.wideLevels && swing >= 0.95 * this.firstSwing;
    this.looks = lasting ? this.looks + 1 : 0;
    if (this.looks <= 1) this.firstSwing = lasting ? swing : 0;
    this.diverged = this.looks >= LOOKS;
  }
}
