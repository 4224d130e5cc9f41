/** Totals that leave a fleet only a hair of room, where the price has far to go and next to nothing to move it. */
import { expect, test } from "vitest";
import { Lockstep } from "../../../plan/lockstep.ts";
import { Random } from "../../../plan/numerics/random.ts";
import { enterStage } from "../../../plan/proximal/stages.ts";
import { planOf } from "../../support/fleets/fleets.ts";

function fleetOf(seed) {
  const random = new Random(seed);
  const agents = Array.from({ length: random.integer(3, 8) }, (_, i) => ({
    id: `a${i}`,
    cost: { type: "quadratic", a: random.pick([0, 0.5, 1.5]), b: random.between(-40, 10), c: 0 },
    min: random.pick([0, 6]),
    max: 32,
  }));
  const topology = random.pick(["line", "ring", "star"]);
  return { version: 2, total: 16 * agents.length, agents, network: { topology }, membership: "open" };
}

/** The fleet at rest is given a total this far above its mins, and runs on. */
function afterDrop(plan, hair, skip) {
  const { agents, total } = plan.scenario;
  const limits = (field) => Float64Array.from(agents, (agent) => Number(agent[field]));
  const before = { total, costs: agents.map(({ cost }) => cost), lower: limits("min"), upper: limits("max") };
  const fleet = new Lockstep(plan, skip);
  fleet.runTo(5000);
  enterStage(fleet, before, { ...before, total: before.lower.reduce((sum, min) => sum + min, hair) });
  fleet.round();
  fleet.runTo(40_000);
  return fleet;
}

test.each([1, 2, 3, 4, 5, 6])("fleet %i comes to rest within 40,000 rounds", (seed) => {
  const plan = planOf(fleetOf(seed));
  for (const hair of [0.0001, 0.0003, 0.001, 0.003, 0.01]) {
    const fleet = afterDrop(plan, hair, false);
    expect(fleet.atRest, `${hair}`).toBe(true);
  }
});
