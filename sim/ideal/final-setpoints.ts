/** The setpoints of a fleet that ran without a clock, once every payment that can be made has been. */
import { deviceSetpoint } from "../../firmware/ledger/device-steps.ts";
import { LINK_CELLS, TOTAL } from "../../firmware/optimizer/layout.ts";
import { payment } from "../../firmware/v1/ledger/ledger.ts";
import type { Plan } from "../../plan/plan.ts";

export function clearedSetpoints(plan: Plan, linkRows: Float64Array): Float64Array {
  const { firstEnd, neighbor } = plan.graph;
  const held = plan.startUnits.slice();
  const owed = plan.gains.map((_, end) => -linkRows[end * LINK_CELLS + TOTAL]);
  const isPayee = new Uint8Array(held.length);
  for (let payers = [...held.keys()]; payers.length > 0; ) {
    const payees: number[] = [];
    for (const i of payers) {
      for (let end = firstEnd[i]; end < firstEnd[i + 1]; end++) {
        const units = payment(owed[end], held[i], plan.minUnits[i]);
        if (units === 0) continue;
        owed[end] -= units;
        held[i] -= units;
        held[neighbor[end]] += units;
        if (!isPayee[neighbor[end]]) payees.push(neighbor[end]);
        isPayee[neighbor[end]] = 1;
      }
    }
    for (const i of payees) isPayee[i] = 0;
    payers = payees;
  }
  return held.map((units, i) =>
    deviceSetpoint(Math.min(units, plan.maxUnits[i]), plan.stepUnits[i], plan.onUnits[i]),
  );
}
