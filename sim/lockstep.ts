/**
 * A whole fleet on an ideal channel. Every frame arrives, so the agents' optimizers can take their rounds
 * in one loop over flat arrays, without the clocks and retries that only a real channel needs.
 */
import { COST, GAIN, LAW, LINK_CELLS, MAX, MIN, SHARE, SYMBOL } from "../firmware/layout.ts";
import { createOptimizer, type Optimizer, speak } from "../firmware/optimizer.ts";
import { codeOf, frameOf } from "../firmware/round-frame.ts";
import { fleetPartsOf } from "../plan/parts.ts";
import type { Plan } from "../plan/plan.ts";

export class Lockstep {
  readonly optimizer: Optimizer;
  readonly rowCells: number;
  rounds = 0;
  /** The worst |sum of the shares − total| after any round. */
  sumErrorUnits = 0;
  private readonly frames: Float64Array;

  constructor(readonly plan: Plan) {
    const count = plan.startUnits.length;
    this.rowCells = COST + plan.costCells;
    const rows = new Float64Array(count * this.rowCells);
    for (let i = 0, at = 0; i < count; i++, at += this.rowCells) {
      rows[at + SHARE] = plan.startUnits[i];
      rows[at + MIN] = plan.minUnits[i] + plan.marginUnits;
      rows[at + MAX] = plan.maxUnits[i] + plan.marginUnits;
      for (let cell = 0; cell < plan.costCells; cell++)
        rows[at + COST + cell] = plan.costTerms[i * plan.costCells + cell];
    }
    this.optimizer = createOptimizer(plan.fleet, fleetPartsOf(plan), rows, plan.gains.length);
    for (let end = 0; end < plan.gains.length; end++) {
      this.optimizer.linkRows[end * LINK_CELLS + GAIN] = plan.gains[end];
      this.optimizer.linkRows[end * LINK_CELLS + LAW] = plan.lawTerms?.[end] ?? 0;
    }
    this.optimizer.moving = plan.gains.length > 0;
    this.frames = new Float64Array(count);
  }

  get atRest(): boolean {
    return !this.optimizer.moving;
  }

  /** Whether any agent's symbol is at an end of the quantizer's range. */
  get restsClipped(): boolean {
    return (
      this.optimizer.clips > 0 &&
      this.column(SYMBOL).some((symbol) => Math.abs(symbol) >= this.plan.fleet.top)
    );
  }

  round(): void {
    const { optimizer, frames, rowCells } = this;
    const { fleet, graph } = this.plan;
    const { firstEnd, neighbor } = graph;
    optimizer.round = this.rounds;
    const tag = this.rounds++ % fleet.tags;
    optimizer.moving = false;
    for (let i = 0; i < frames.length; i++) frames[i] = frameOf(fleet, tag, speak(optimizer, i * rowCells));
    let sum = 0;
    for (let i = 0, at = 0; i < frames.length; i++, at += rowCells) {
      for (let end = firstEnd[i]; end < firstEnd[i + 1]; end++) {
        optimizer.parts.exchange(optimizer, at, end * LINK_CELLS, codeOf(fleet, frames[neighbor[end]]));
      }
      sum += optimizer.agentRows[at + SHARE];
    }
    this.sumErrorUnits = Math.max(this.sumErrorUnits, Math.abs(sum - this.plan.totalUnits));
  }

  /** One cell of every agent's row. */
  column(cell: number): Float64Array {
    return this.frames.map((_, i) => this.optimizer.agentRows[i * this.rowCells + cell]);
  }
}
