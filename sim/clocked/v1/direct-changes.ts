/** Changes that no operator makes: a meter's total, and the calls of a board's own code, as user-code.ts passes them on. */
import { SET_TOTAL } from "../../../firmware/v1/ledger/commands.ts";
import { FORMAT } from "../../../firmware/wire/packing.ts";
import { costTermsOf } from "../../../protocol/v1/current-problem.ts";
import { toUnits } from "../../../scenario/amounts.ts";
import type { Change } from "../../../scenario/scenario.ts";
import type { AgentProgram } from "./firmware.ts";
import type { FleetState } from "./fleet-state.ts";
import type { Promises } from "./promises.ts";

/** A real board asks for its min until it reboots. A run must end, so here it gives up. */
const MOST_REQUESTS = 60;

export class DirectChanges {
  /** The min that each program waits for. */
  private readonly wanted = new WeakMap<AgentProgram, Change>();

  constructor(
    private readonly fleet: FleetState,
    private readonly promises: Promises,
  ) {}

  /** A board that is off misses the change. */
  make(change: Change, index: number): void {
    const { fleet, promises } = this;
    const { plan, boards, cutOff } = fleet;
    const { keeper } = plan.fleet;
    promises.allow(change, index);
    if (change.total !== undefined) {
      const fields = [SET_TOTAL, 0, toUnits(change.total, plan.scale.decimals, "down")];
      if (!cutOff[keeper])
        boards[keeper].call(({ code, agent }, nowMs) => code.command(agent, fields, nowMs));
      return;
    }
    const [minUnits, maxUnits] = promises.limitsOf(change, index);
    boards[index].call((program, nowMs) => {
      const { code, agent } = program;
      if (maxUnits !== undefined || change.cost) {
        const costTerms = change.cost ? costTermsOf(plan, index, change.cost) : agent.local.slice(2);
        code.setLocal(agent, [maxUnits ?? Math.max(agent.local[1], agent.minUnits), ...costTerms], nowMs);
      }
      if (minUnits === undefined || minUnits > agent.local[1]) return;
      this.wanted.set(program, change);
      fleet.disturbances++;
      fleet.clock.after(1, () => this.request(program, change, minUnits, MOST_REQUESTS));
    });
  }

  private request(program: AgentProgram, change: Change, minUnits: number, left: number): void {
    const { fleet } = this;
    const { boards, cutOff, network, clock } = fleet;
    const { index, keeper, planId, storeMs, minUnits: plannedUnits } = program.agent.settings;
    const stands = boards[index].program === program && this.wanted.get(program) === change;
    if (!stands || left === 0 || program.agent.minUnits === minUnits) {
      fleet.disturbances--;
      return;
    }
    if (!cutOff[index] && !cutOff[keeper] && !network.loses()) {
      const fields = [FORMAT, planId, minUnits - plannedUnits];
      boards[keeper].call(({ code, agent }, nowMs) => code.readMinRequest(agent, index, fields, nowMs));
    }
    clock.after(storeMs, () => this.request(program, change, minUnits, left - 1));
  }
}
