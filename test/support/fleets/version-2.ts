/** Version 2 fleets that a test drives step by step. */
import { toAmount } from "../../../scenario/amounts.ts";
import { Fleet } from "../../../sim/clocked/v2/fleet.ts";
import { planOf, settle } from "./fleets.ts";

/** Agents a, b, c… with limits 0 to 100. Each wants its wish, at a cost of (x − wish)². */
export function wishing(wishes, total, topology = "ring", rest = {}) {
  const agents = wishes.map((wish, i) => ({
    id: String.fromCharCode(97 + i),
    cost: { type: "quadratic", a: 1, b: -2 * wish },
    min: 0,
    max: 100,
    ...(rest.standby?.includes(i) && { standby: true }),
  }));
  const { standby: _standby, ...fields } = rest;
  return {
    version: 2,
    total,
    agents,
    network: { topology },
    protocol: { map: { type: "uniform", q: 0.01 } },
    ...fields,
  };
}

export function settledFleet(scenario) {
  const fleet = new Fleet(planOf(scenario));
  fleet.boot();
  return settle(fleet);
}

/** The setpoints, to one decimal. */
export function rounded(fleet) {
  return Array.from(
    fleet.neverOver.setpointUnits,
    (units) => Math.round(10 * toAmount(units, fleet.plan.scale.decimals)) / 10,
  );
}

/** Drives a change as `set` would, for at most 30 s, and returns the last step. */
export function set(fleet, change) {
  const startedMs = fleet.clock.nowMs;
  const index = fleet.site.ids.indexOf(change.agent);
  for (let tries = 0; ; tries++) {
    const step = fleet.nextStep(change, startedMs);
    if (step.state === "refused" || step.state === "in force" || tries === 300) return step;
    if (step.commands?.length) fleet.promises.allow(change, index);
    for (const command of step.commands ?? []) fleet.command(command.index, command.bytes);
    fleet.runFor(100);
  }
}

/** Cuts a board's power and switches its device off, as before a release. Returns what brings the power back. */
export function switchOff(fleet, index) {
  const restore = fleet.cutPower(index);
  fleet.onSetpoint(index, 0);
  return restore;
}
