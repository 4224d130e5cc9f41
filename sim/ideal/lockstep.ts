/**
 * A whole fleet on an ideal channel. Every frame arrives, so the agents' optimizers can take their rounds
 * in one loop over flat arrays, without the clocks and retries that only a real channel needs.
 */
import { keepersAim } from "../../firmware/ledger/changes.ts";
import { COST, GAIN, LAW, LINK_CELLS, MAX, MIN, SHARE, SYMBOL } from "../../firmware/optimizer/layout.ts";
import { decodeUniform } from "../../firmware/optimizer/maps/uniform.ts";
import { createOptimizer, exchange, type Optimizer } from "../../firmware/optimizer/optimizer.ts";
import { fleetPartsOf } from "../../plan/firmware-parts.ts";
import type { Plan } from "../../plan/plan.ts";
import { DUE, type Fleet, runRounds } from "./round-loop.ts";

/** In a smaller fleet, finding the idle agents takes longer than their rounds. */
const LEAST_TO_SKIP = 256;

function emptyFleet(plan: Plan, maySkip: boolean): Fleet {
  const count = plan.startUnits.length;
  const rowCells = COST + plan.costCells;
  const parts = fleetPartsOf(plan);
  // To the engine, each plan's settings are an object of a new class. These copies share one, so reads are quick.
  const settings = Object.fromEntries(Object.entries(plan.fleet)) as Plan["fleet"];
  const optimizer = createOptimizer(settings, parts, new Float64Array(count * rowCells), plan.gains.length);
  optimizer.moving = false;
  return {
    optimizer,
    rowCells,
    shape: settings,
    firstEnd: plan.graph.firstEnd,
    neighbor: plan.graph.neighbor,
    codes: new Float64Array(count),
    // A coder adapts, and a one-way link flows, also while its agent is at rest.
    skips: maySkip && parts.exchange === exchange && parts.decode === decodeUniform,
    due: new Int32Array(count),
    dueCount: count,
    stirs: new Int32Array(count).fill(DUE),
    rounds: 0,
    moving: plan.gains.length > 0,
    excessUnits: plan.startUnits.reduce((sum, units) => sum + units, 0) - plan.totalUnits,
    sumErrorUnits: 0,
  };
}

function fill({ optimizer: { agentRows, linkRows }, rowCells, codes, due }: Fleet, plan: Plan): void {
  for (let i = 0, at = 0; i < due.length; i++, at += rowCells) {
    due[i] = i;
    codes[i] = Number.NaN;
    agentRows[at + SHARE] = plan.startUnits[i];
    agentRows[at + MIN] = plan.minUnits[i] + plan.marginUnits;
    agentRows[at + MAX] = plan.maxUnits[i] + plan.marginUnits;
    for (let cell = 0; cell < plan.costCells; cell++)
      agentRows[at + COST + cell] = plan.costTerms[i * plan.costCells + cell];
  }
  const { keeper, pullUnits } = plan.fleet;
  const roomUnits = plan.minUnits.reduce((rest, units) => rest - units, plan.totalUnits);
  agentRows[keeper * rowCells + MIN] =
    plan.minUnits[keeper] + keepersAim(plan.marginUnits, pullUnits, roomUnits);
  for (let end = 0; end < plan.gains.length; end++) {
    linkRows[end * LINK_CELLS + GAIN] = plan.gains[end];
    linkRows[end * LINK_CELLS + LAW] = plan.lawTerms?.[end] ?? 0;
  }
}

export class Lockstep {
  private readonly fleet: Fleet;

  constructor(
    readonly plan: Plan,
    /** Whether to pass over idle agents, which changes no integer. */
    skip = plan.startUnits.length >= LEAST_TO_SKIP,
  ) {
    this.fleet = emptyFleet(plan, skip);
    fill(this.fleet, plan);
  }

  get optimizer(): Optimizer {
    return this.fleet.optimizer;
  }

  get rowCells(): number {
    return this.fleet.rowCells;
  }

  get rounds(): number {
    return this.fleet.rounds;
  }

  /** The worst |sum of the shares − total| after any round. */
  get sumErrorUnits(): number {
    return this.fleet.sumErrorUnits;
  }

  get atRest(): boolean {
    return !this.fleet.moving;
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
    this.fleet.moving = true;
    this.runTo(this.rounds + 1);
  }

  /** Runs until the fleet is at rest, or has run this many rounds in all. */
  runTo(lastRound: number): void {
    runRounds(this.fleet, lastRound);
  }

  /** One cell of every agent's row. */
  column(cell: number): Float64Array {
    const { optimizer, rowCells, due } = this.fleet;
    const column = new Float64Array(due.length);
    for (let i = 0; i < column.length; i++) column[i] = optimizer.agentRows[i * rowCells + cell];
    return column;
  }
}
