/** The state that the planner expects a scenario's events to leave. */
import { expect, test } from "vitest";
import { groundworkOf } from "../../../plan/groundwork.ts";
import { afterEvents } from "../../../plan/proximal/stages.ts";
import { parseScenario } from "../../../scenario/load.ts";

function limitsAfter(...changes) {
  const cost = { type: "quadratic", a: 1, b: 0, c: 0 };
  const agents = ["a", "b", "c"].map((id) => ({ id, cost, min: 6, max: 38 }));
  const events = changes.map((change, i) => ({ atMs: 1000 * (i + 1), agent: "b", ...change }));
  const { lower, upper } = afterEvents(
    groundworkOf(parseScenario({ version: 2, total: 60, agents, events })),
  );
  return [lower[1], upper[1]];
}

test("of two changes that would cross a board's limits, the later is refused", () => {
  expect(limitsAfter({ max: 14 }, { min: 28 })).toEqual([6, 14]);
  expect(limitsAfter({ min: 28 }, { max: 14 })).toEqual([28, 38]);
});

test("limits that meet are taken", () => {
  expect(limitsAfter({ max: 14 }, { min: 14 })).toEqual([14, 14]);
});
