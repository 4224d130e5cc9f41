/**
 * Tells a diverging run from a slow one. Symbols clip, so shares never run away to infinity: too large a step
 * shows as an agent whose swing is wide, turns back every round, and does not die down.
 */
import { chatters } from "../plan/compatibility.ts";
import { mapNameOf } from "../plan/maps/table.ts";
import type { Plan } from "../plan/plan.ts";

/** Rounds between two looks, each of three rounds in a row; and how many looks in a row must show it. */
const GAP = 64;
const LOOKS = 3;
/** Levels of gradient that a swing must cover; chatter covers only a few. */
const WIDE_LEVELS = 16;

export class DivergenceWatch {
  diverged = false;
  private recent: Float64Array[] = [];
  /** The agents that swung at the last look. In a large fleet, one or another always does for a while. */
  private swinging = new Map<number, { firstLevels: number; looks: number }>();
  private readonly wideLevels: number;
  private readonly lags: boolean;
  /** The planner's own step is stable, however the fleet swings on its way. */
  private readonly isNeeded: boolean;

  constructor({ scenario, curve, ranges, scale, fleet, proximal }: Plan) {
    // What chatters by nature has diverged only if it swings over all the gradients that were planned for.
    const levels = chatters(scenario, curve)
      ? Math.max(WIDE_LEVELS, (ranges.gradients[1] - ranges.gradients[0]) / scale.q)
      : WIDE_LEVELS * (curve?.stair && !curve.codes ? curve.stair / scale.q : 1);
    // An adaptive coder swings a little in any run. In one that diverges it swings widely, over several rounds.
    this.lags = mapNameOf({ scenario, proximal }) === "adaptive";
    this.wideLevels = this.lags ? Math.max(levels, fleet.top / 4) : Math.min(levels, fleet.top + 1);
    this.isNeeded = (scenario.protocol?.step ?? scenario.protocol?.momentum) !== undefined;
  }

  wants(round: number): boolean {
    return this.isNeeded && round % GAP >= GAP - 3;
  }

  /** The symbols of a round that `wants` asked for. */
  see(symbols: Float64Array): void {
    if (this.recent.push(symbols) < 3) return;
    const [first, second, third] = this.recent;
    const before = this.swinging;
    this.recent = [];
    this.swinging = new Map();
    for (let i = 0; i < first.length; i++) {
      const [out, back] = [second[i] - first[i], second[i] - third[i]];
      const levels = out * back > 0 ? Math.min(Math.abs(out), Math.abs(back)) : 0;
      if (levels < this.wideLevels) continue;
      const last = before.get(i);
      const swing = last && levels >= 0.95 * last.firstLevels ? last : { firstLevels: levels, looks: 0 };
      this.swinging.set(i, swing);
      if (++swing.looks >= LOOKS) this.diverged = true;
    }
  }
}
