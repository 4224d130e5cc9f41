/** The fault simulator runs the firmware's source. What it shows holds for a board only if the build changes nothing. */
import { expect, test } from "vitest";
import { planOf, wishScenario } from "../../support/fleets/fleets.ts";
import { twinHistories } from "./twins.ts";

const meter = { topic: "mains", path: "amps", timeoutMs: 7000, fallback: 12 };
/** The first, whose program is the final one, is urgent enough to stay on and to follow the total. */
const chargers = [3, 2, 1].map((a, i) => ({
  id: `bay-${i}`,
  cost: { type: "quadratic", a, b: -32 * a },
  ...{ max: 16 - 2 * i, minOn: 6, step: 1 },
}));

test.each([
  ["rounds and membership", wishScenario([9, 30, 50], 80, { version: 2, membership: "releasable" })],
  ["a site with a meter", { version: 2, total: 32, meter, agents: chargers }],
  ["version 1", wishScenario([9, 30, 50], 80)],
])("a final program does just what its source does, through faults: %s", async (_name, scenario) => {
  const [source, built] = await twinHistories(planOf(scenario), 1, 20);
  expect(new Set(source.filter((line) => line.startsWith("setpoint"))).size).toBeGreaterThan(2);
  expect(built).toEqual(source);
});
