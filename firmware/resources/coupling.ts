/**
 * What ties a board's resources together: one cost over all its shares, and constraints g ≤ 0 on them. It turns the
 * shares into one gradient for each resource's agent; the rest of a round is the scalar agent's.
 *
 * A board with more setpoints than resources also has coordinates of its own, which change no share. The planner
 * scales all coordinates so that distances, pushes and gradients are fractions on one scale.
 */

import { fraction, times } from "../optimizer/fractions.ts";
import { clamp, scale } from "../optimizer/integer.ts";
import { FINE } from "../optimizer/layout.ts";
import { type Axis, dot, evaluate, type Form, pointOf } from "./forms.ts";

export interface CouplingTerms {
  /** One for each resource. */
  shareAxes: Axis[];
  /** The cost's gradient along each coordinate, the shares' first. */
  costRows: number[][];
  constraints: Form[];
  /** ρ for each constraint: a whole number. */
  stiffnesses: number[];
  /** The step along each of the board's own coordinates, and how far from 0 it may go. */
  ownSteps: number[];
  ownReaches: number[];
  /** The gradient units that ONE stands for. */
  gradientUnits: number;
  /** A multiplier stands still while its push is this close to it, and an own coordinate under a quarter of it. */
  deadBand: number;
  /** The quantizer's range. A push stops there, so constraints that cannot all be met do not wind it up for ever. */
  mostPush: number;
  /** α, times FINE. */
  uptake: number;
}

export interface Coupling {
  multipliers: number[];
  ownCoordinates: number[];
  /** For each resource, in gradient units. */
  gradients: number[];
  /** Whether the last round changed a multiplier or an own coordinate. */
  stirred: boolean;
}

export function createCoupling(terms: CouplingTerms): Coupling {
  return {
    multipliers: terms.constraints.map(() => 0),
    ownCoordinates: terms.ownSteps.map(() => 0),
    gradients: [],
    stirred: false,
  };
}

/** value/whole, from −ONE to ONE. */
function partOf(value: number, whole: number): number {
  const size = fraction(Math.min(Math.abs(value), whole), whole);
  return value < 0 ? 0 - size : size;
}

/**
 * As limits/hard.ts, along the constraint's normal. Dividing by ‖∇g‖₁ makes g a distance, so a curved constraint
 * is no stiffer far outside than at its edge:
 *
 *     push = max(0, μ + ρ·g/‖∇g‖₁)     gradient += push·∇g/‖∇g‖₁     μ ← μ + α·(push − μ)
 */
function addPush(terms: CouplingTerms, coupling: Coupling, j: number, point: number[], sums: number[]): void {
  const slopes = evaluate(terms.constraints[j], point);
  const multiplier = coupling.multipliers[j];
  if (!multiplier && slopes[0] <= 0) return;
  let norm = 1;
  for (let k = 1; k < slopes.length; k++) norm += Math.abs(slopes[k]);
  const distance = 2 * partOf(slopes[0], 2 * norm);
  const push = clamp(multiplier + terms.stiffnesses[j] * distance, 0, terms.mostPush);
  for (let k = 1; k < slopes.length; k++) sums[k - 1] += times(push, partOf(slopes[k], norm));
  if (Math.abs(push - multiplier) > terms.deadBand) {
    coupling.multipliers[j] += scale(push - multiplier, terms.uptake, FINE);
    coupling.stirred = true;
  }
}

/** Once a round, with the shares as they stand at its start. */
export function couple(terms: CouplingTerms, coupling: Coupling, shareUnits: number[]): void {
  const own = coupling.ownCoordinates;
  const point = pointOf(terms.shareAxes, shareUnits).concat(own);
  const sums = terms.costRows.map((row: number[]) => dot(row, point));
  coupling.stirred = false;
  for (let j = 0; j < terms.constraints.length; j++) addPush(terms, coupling, j, point, sums);
  const edge = 2 * terms.mostPush;
  coupling.gradients = shareUnits.map((_units: number, r: number) =>
    times(terms.gradientUnits, clamp(sums[r], -edge, edge)),
  );
  for (let k = 0; k < own.length; k++) {
    const gradient = sums[shareUnits.length + k];
    const next = clamp(
      own[k] - times(gradient, terms.ownSteps[k]),
      -terms.ownReaches[k],
      terms.ownReaches[k],
    );
    if (4 * Math.abs(gradient) > terms.deadBand && next !== own[k]) {
      own[k] = next;
      coupling.stirred = true;
    }
  }
}
