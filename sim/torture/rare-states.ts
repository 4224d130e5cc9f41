/** Notes which of a version's rare states a run reaches. */
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Checker, Damage } from "../checkers/checker.ts";
import type { Program } from "../clocked/firmware.ts";
import type { PlannedFleet, RoundReport } from "../clocked/fleet.ts";

export interface Moment<Fleet, Report> {
  fleet: Fleet;
  now: Report;
  /** The same board's report before, in this life. */
  before: Report;
  near: number[];
  /** What last happened to its flash. */
  damage?: Damage;
}

export type States<Fleet, Report> = Record<string, (moment: Moment<Fleet, Report>) => boolean>;

export class RareStates<Fleet extends PlannedFleet<Program, Report>, Report extends RoundReport>
  implements Checker<Report>
{
  readonly reached: string[] = [];
  private readonly damages: Damage[] = [];
  private readonly neighbors: number[][];
  private unreached: [string, States<Fleet, Report>[string]][];

  constructor(
    private readonly fleet: Fleet,
    states: States<Fleet, Report>,
  ) {
    this.unreached = Object.entries(states);
    this.neighbors = fleet.boards.map((_, i) => neighborsOf(fleet.plan.graph, i));
  }

  onDamage(index: number, damage: Damage): void {
    this.damages[index] = damage;
  }

  onReport(now: Report, index: number): void {
    const { fleet } = this;
    const before = fleet.latest[index];
    // Most reports tell only of another round. The first few rounds of an epoch may end a recovery.
    if (before?.life !== now.life || now.round > Math.max(before.round, fleet.boards.length + 1)) return;
    const moment = { fleet, now, before, near: this.neighbors[index], damage: this.damages[index] };
    for (const [state, holds] of this.unreached) {
      if (!holds(moment)) continue;
      this.reached.push(state);
      this.unreached = this.unreached.filter(([other]) => other !== state);
    }
  }
}
