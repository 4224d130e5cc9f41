import { expect, test } from "vitest";
import { depthsTold } from "../../../protocol/v1/count-off.ts";
import { runClocked } from "../../../sim/clocked/run.ts";
import { fleetOf } from "../../../sim/run.ts";
import { planOf, wishScenario } from "../../support/fleets/fleets.ts";

test.for([
  ["ring", 12],
  ["ring", 13],
  ["ring", 30],
  ["line", 8],
  ["grid", 16],
  ["complete", 6],
])("on a %s of %i, each board tells the depths that are reckoned, give or take one", ([topology, count]) => {
  const wishes = Array.from({ length: count }, () => 10);
  const plan = planOf(wishScenario(wishes, 10 * count, { version: 1, network: { topology } }));
  const fleet = fleetOf(plan);
  const told = wishes.map(() => new Set());
  fleet.watchers.push({
    onReport: ({ index, depth, epoch }) => !epoch && depth > 0 && told[index].add(depth),
  });
  for (let i = 0; i < count; i++) fleet.clock.at(5 * i, fleet.cutPower(i));
  expect(runClocked(fleet, {}).status).toBe("settled");

  const reckoned = depthsTold(plan.graph, plan.fleet.hops);
  for (const [i, { size }] of told.entries())
    expect(Math.abs(reckoned(i) - size), `board ${i}`).toBeLessThanOrEqual(1);
});
