/**
 * A whole fleet on an ideal channel. Every frame arrives, so there is no need for clocks and retries: in a
 * round every agent speaks, and then every agent books its links.
 *
 * An agent that did not move in the last round, and hears what it heard then, would do the same again, so it
 * can be skipped. Late in a large fleet's run, that is most of them.
 */

import { COST, GAIN, LAW, LINK_CELLS, MAX, MIN, SHARE, SYMBOL } from "../firmware/optimizer/layout.ts";
import { encodeUniform } from "../firmware/optimizer/maps/uniform.ts";
import { createOptimizer, type Optimizer, speak } from "../firmware/optimizer/optimizer.ts";
import { encodeNearest } from "../firmware/optimizer/proximal/link.ts";
import { marginWithin } from "../firmware/rounds/aims.ts";
import { keepersAim } from "../firmware/v1/ledger/changes.ts";
import { codeOf, frameOf } from "../firmware/wire/round-frame.ts";
import { fleetPartsOf } from "./firmware-parts.ts";
import { sum } from "./numerics/aggregates.ts";
import type { Plan } from "./plan.ts";

/** In a smaller fleet, finding the idle agents takes longer than their rounds. */
const LEAST_TO_SKIP = 256;

/** One optimizer that holds every agent's row, as at the start. */
function optimizerOf(plan: Plan, rowCells: number): Optimizer {
  const count = plan.startUnits.length;
  const agentRows = new Float64Array(count * rowCells);
  const roomUnits = plan.totalUnits - sum(plan.minUnits);
  const isFirst = plan.scenario.version !== 2;
  const aimUnits = isFirst ? plan.marginUnits : marginWithin(plan.marginUnits, roomUnits, count);
  for (let i = 0, at = 0; i < count; i++, at += rowCells) {
    agentRows[at + SHARE] = plan.startUnits[i];
    agentRows[at + MIN] = plan.minUnits[i] + aimUnits;
    agentRows[at + MAX] = plan.maxUnits[i] + plan.marginUnits;
    for (let cell = 0; cell < plan.costCells; cell++)
      agentRows[at + COST + cell] = plan.costTerms[i * plan.costCells + cell];
  }
  const { keeper, pullUnits } = plan.fleet;
  if (isFirst)
    agentRows[keeper * rowCells + MIN] =
      plan.minUnits[keeper] + keepersAim(plan.marginUnits, pullUnits, roomUnits);
  const optimizer = createOptimizer(plan.fleet, fleetPartsOf(plan), agentRows, plan.gains.length);
  for (let end = 0; end < plan.gains.length; end++) {
    optimizer.linkRows[end * LINK_CELLS + GAIN] = plan.gains[end];
    optimizer.linkRows[end * LINK_CELLS + LAW] = plan.lawTerms?.[end] ?? 0;
  }
  return optimizer;
}

export class Lockstep {
  readonly optimizer: Optimizer;
  readonly rowCells: number;
  rounds = 0;
  /** Whether no agent moved in the last round. */
  atRest: boolean;
  /** The worst |sum of the shares − total| after any round. */
  sumErrorUnits = 0;
  private excessUnits: number;
  /** What each agent's neighbors read from its latest frame. */
  private readonly codes: Float64Array;
  /** For each agent, 1 if it takes part in this round; and 1 if it will in the next. */
  private readonly due: Uint8Array;
  private readonly stirred: Uint8Array;
  private readonly skips: boolean;

  constructor(
    readonly plan: Plan,
    /** Whether to pass over idle agents, which changes no integer. */
    skip = plan.startUnits.length >= LEAST_TO_SKIP,
  ) {
    const count = plan.startUnits.length;
    this.rowCells = COST + plan.costCells;
    this.optimizer = optimizerOf(plan, this.rowCells);
    this.atRest = plan.gains.length === 0;
    this.excessUnits = sum(plan.startUnits) - plan.totalUnits;
    this.codes = new Float64Array(count).fill(Number.NaN);
    this.due = new Uint8Array(count).fill(1);
    this.stirred = new Uint8Array(count);
    // A coder adapts or sways, and a one-way link flows, also while its agent is at rest.
    const { encode } = this.optimizer.parts;
    this.skips = skip && !plan.curve && (encode === encodeUniform || encode === encodeNearest);
  }

  /** Whether any agent's symbol is at an end of the quantizer's range. */
  get restsClipped(): boolean {
    return (
      this.optimizer.clips > 0 &&
      this.column(SYMBOL).some((symbol) => Math.abs(symbol) >= this.plan.fleet.top)
    );
  }

  /** One more round, even at rest. */
  round(): void {
    this.optimizer.round = this.rounds;
    this.optimizer.moving = false;
    this.atRest = true;
    // Where λ may leap, an idle agent does not repeat itself.
    const { lapRounds } = this.plan.fleet;
    if (lapRounds && (this.rounds + 1) % lapRounds === 0) this.due.fill(1);
    this.speakAll();
    this.exchangeAll();
    this.sumErrorUnits = Math.max(this.sumErrorUnits, Math.abs(this.excessUnits));
    this.rounds++;
    if (!this.skips) return;
    this.due.set(this.stirred);
    this.stirred.fill(0);
  }

  /** Runs until the fleet is at rest, or has run this many rounds in all. */
  runTo(lastRound: number): void {
    while (!this.atRest && this.rounds < lastRound) this.round();
  }

  /** One cell of every agent's row. */
  column(cell: number): Float64Array {
    const column = new Float64Array(this.codes.length);
    for (let i = 0; i < column.length; i++) column[i] = this.optimizer.agentRows[i * this.rowCells + cell];
    return column;
  }

  private speakAll(): void {
    const { optimizer, rowCells, codes, due, skips } = this;
    const { fleet: shape, graph } = this.plan;
    const tag = this.rounds % shape.tags;
    for (let i = 0; i < due.length; i++) {
      if (!due[i]) continue;
      const code = codeOf(shape, frameOf(shape, tag, speak(optimizer, i * rowCells)));
      this.noteMove(i);
      if (skips && code !== codes[i]) {
        this.stirred[i] = 1;
        // A neighbor that was idle may now speak or not: it would only repeat itself.
        for (let end = graph.firstEnd[i]; end < graph.firstEnd[i + 1]; end++) due[graph.neighbor[end]] = 1;
      }
      codes[i] = code;
    }
  }

  private exchangeAll(): void {
    const { optimizer, rowCells, codes, due } = this;
    const { firstEnd, neighbor } = this.plan.graph;
    const { agentRows, parts } = optimizer;
    let addedUnits = 0;
    for (let i = 0; i < due.length; i++) {
      if (!due[i]) continue;
      const at = i * rowCells;
      const beforeUnits = agentRows[at + SHARE];
      for (let end = firstEnd[i]; end < firstEnd[i + 1]; end++)
        parts.exchange(optimizer, at, end * LINK_CELLS, codes[neighbor[end]]);
      this.noteMove(i);
      addedUnits += agentRows[at + SHARE] - beforeUnits;
    }
    this.excessUnits += addedUnits;
  }

  private noteMove(i: number): void {
    if (!this.optimizer.moving) return;
    this.optimizer.moving = false;
    this.atRest = false;
    this.stirred[i] = 1;
  }
}
