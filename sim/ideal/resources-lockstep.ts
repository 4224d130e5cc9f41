/** A fleet with several resources on an ideal channel: a scalar lockstep for each, fed by each board's coupling. */
import { SHARE } from "../../firmware/optimizer/layout.ts";
import { type Coupling, couple, createCoupling } from "../../firmware/resources/coupling.ts";
import { dot, pointOf } from "../../firmware/resources/forms.ts";
import { setpointsOf } from "../../firmware/resources/setpoints.ts";
import { Lockstep } from "../../plan/lockstep.ts";
import type { ResourcesPlan } from "../../plan/resources/plan.ts";
import { powerOfTen } from "../../scenario/amounts.ts";
import { clearedSetpoints } from "./final-setpoints.ts";

export class ResourcesLockstep {
  readonly resources: Lockstep[];
  private readonly couplings: Coupling[];
  rounds = 0;
  atRest = false;

  constructor(readonly plan: ResourcesPlan) {
    this.couplings = plan.boards.map(({ terms }) => createCoupling(terms));
    this.resources = plan.resources.map((resource, r) => {
      // The gradients come from outside the rows, so no agent can be known to be idle.
      const fleet = new Lockstep(resource, false);
      const { optimizer, rowCells } = fleet;
      optimizer.parts = {
        ...optimizer.parts,
        gradient: (_, at) => this.couplings[at / rowCells].gradients[r],
      };
      return fleet;
    });
  }

  sharesOf(index: number): number[] {
    return this.resources.map(({ optimizer, rowCells }) => optimizer.agentRows[index * rowCells + SHARE]);
  }

  /** A row for each agent, as are the setpoints. */
  shares(): number[][] {
    return this.couplings.map((_, i) => this.sharesOf(i));
  }

  round(): void {
    for (const [i, { terms }] of this.plan.boards.entries())
      couple(terms, this.couplings[i], this.sharesOf(i));
    for (const fleet of this.resources) fleet.round();
    this.rounds++;
    this.atRest =
      this.resources.every((fleet) => fleet.atRest) && !this.couplings.some(({ stirred }) => stirred);
  }

  /** The setpoints that the shares stand for, with no limit or constraint held to. In the scenario's units. */
  unguardedSetpoints(): number[][] {
    return this.plan.boards.map(({ terms, decimals }, i) => {
      const shares = this.sharesOf(i);
      const point = pointOf(terms.shareAxes, shares).concat(this.couplings[i].ownCoordinates);
      const units = terms.outputRows.length > 0 ? terms.outputRows.map((row) => dot(row, point)) : shares;
      return units.map((value, k) => value * powerOfTen(-decimals[k]));
    });
  }

  /** Once every payment that can be made has been. */
  setpoints(): number[][] {
    const usable = this.resources.map(({ plan, optimizer }) => clearedSetpoints(plan, optimizer.linkRows));
    return this.plan.boards.map(({ terms }, i) => {
      const usableUnits = usable.map((column) => column[i]);
      const point = pointOf(terms.shareAxes, usableUnits).concat(this.couplings[i].ownCoordinates);
      return setpointsOf(terms, point, usableUnits);
    });
  }
}
