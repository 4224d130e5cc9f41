/** From what a board may use of each resource to what its device is told. */

import { fraction, times } from "../optimizer/fractions.ts";
import { clamp } from "../optimizer/integer.ts";
import { type Axis, dot, evaluate, type Form, pointOf } from "./forms.ts";

export interface SetpointTerms {
  /** Each setpoint, in its own units, at the point of coupling.ts. None if the setpoints are the resources. */
  outputRows: number[][];
  /** One for each setpoint, from its min and reaching to its max; then, with output rows, one for each resource. */
  guardAxes: Axis[];
  /** What must hold at every instant. Each holds with all setpoints at their mins. */
  guards: Form[];
}

const MOST_TRIMS = 48;

/** The value and slopes of the first guard that is broken. */
function brokenGuard(guards: Form[], point: number[]): number[] | undefined {
  for (const guard of guards) {
    const slopes = evaluate(guard, point);
    if (slopes[0] > 0) return slopes;
  }
  return undefined;
}

/**
 * While a guard is broken, the setpoints that add to it give up the same part of what they have above their mins:
 * a Newton step. Lowering a setpoint can break no limit and no total, and the mins are always a way out.
 */
export function setpointsOf(terms: SetpointTerms, point: number[], usableUnits: number[]): number[] {
  const axes = terms.guardAxes;
  const units = terms.outputRows.length
    ? terms.outputRows.map((row: number[], k: number) =>
        clamp(dot(row, point), axes[k][0], axes[k][0] + axes[k][1]),
      )
    : usableUnits.slice();
  for (let trims = 0; trims < MOST_TRIMS; trims++) {
    const guarded = pointOf(axes, units.concat(usableUnits));
    const slopes = brokenGuard(terms.guards, guarded);
    if (!slopes) return units;
    let relief = 0;
    for (let k = 1; k <= units.length; k++) if (slopes[k] > 0) relief += times(guarded[k], slopes[k]);
    if (!relief) break;
    const part = fraction(Math.min(slopes[0], relief), relief);
    for (let k = 0; k < units.length; k++) {
      const least = axes[k][0];
      if (slopes[k + 1] > 0) units[k] = Math.max(least, units[k] - 1 - times(units[k] - least, part));
    }
  }
  return units.map((_now: number, k: number) => axes[k][0]);
}
