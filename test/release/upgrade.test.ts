import { expect, test } from "vitest";
import { Fleet } from "../../sim/clocked/v2/fleet.ts";
import { planOf, setpointsOf, wishScenario } from "../support/fleets/fleets.ts";

/** Boards that still run version 1 keep their shares, so this is what makes it safe to reflash one at a time. */
test.each([
  ["costs", {}],
  ["on/off devices", { minOn: 6, step: 1 }],
])("version 2 boards with %s stay at their mins until the last board runs version 2", (_, device) => {
  for (const last of [0, 2, 4]) {
    const scenario = wishScenario([10, 20, 30, 20, 10], 60, { version: 2, protocol: undefined });
    for (const agent of scenario.agents) Object.assign(agent, device);
    scenario.agents[4].standby = true;
    const fleet = new Fleet(planOf(scenario));
    const reflash = fleet.cutPower(last);
    fleet.boot();
    fleet.runFor(120_000);
    expect([setpointsOf(fleet), fleet.flashWear.writes]).toEqual([[0, 0, 0, 0, 0], 0]);
    reflash();
    fleet.runFor(30_000);
    expect(fleet.neverOver.sumUnits).toBeGreaterThan(0.9 * fleet.plan.totalUnits);
  }
});
