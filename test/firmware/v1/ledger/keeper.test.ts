import { expect, test } from "vitest";
import { BELOW_MINS, OUT_OF_RANGE, STILL_SHEDDING } from "../../../../firmware/v1/ledger/commands.ts";
import { MIN_SHIFT, SHEDDING } from "../../../../firmware/v1/ledger/fleet-config.ts";
import { sendTerms } from "../../../../protocol/v1/commands.ts";
import { simulate } from "../../../../sim/run.ts";
import { ask, planOf, settle, settledWorld, wishScenario } from "../../../support/fleets/fleets.ts";

/** Sends terms that `sumkeep set` never would. The keeper must refuse them, and says why. */
function refusalOf(world, minRise, total) {
  const { plan, latest } = world;
  const { terms } = latest[0];
  const edits = minRise ? [[1, MIN_SHIFT, minRise / plan.scale.unit]] : [];
  world.command(0, sendTerms(plan, terms, edits, total && total / plan.scale.unit).commands[0].bytes);
  world.runFor(5000);
  expect(latest[0].terms).toEqual(terms);
  return latest[0].refusal;
}

test.each([
  ["mins above the total", 91, undefined, BELOW_MINS],
  ["a total outside its range", 0, 1000, OUT_OF_RANGE],
  ["a new total together with a new min", 5, 80, OUT_OF_RANGE],
])("the keeper refuses %s", (_, minRise, total, refusal) => {
  expect(refusalOf(settledWorld(wishScenario([10, 50, 30], 90)), minRise, total)).toBe(refusal);
});

test.each([2, -2])("while the fleet sheds, no min may change by %d", (minRise) => {
  const world = settledWorld(wishScenario([10, 20, 60], 90));
  ask(world, { agent: "b", min: "5" });
  settle(world).cutPower(2);
  ask(world, { total: "30" });
  expect(world.latest[0].terms[SHEDDING]).toBeGreaterThan(0);
  expect(refusalOf(world, minRise)).toBe(STILL_SHEDDING);
});

test("a board's own code lowers its min at any moment of a shedding, and gets it afterwards", () => {
  for (const afterMs of [0, 20, 50, 100, 500, 1500]) {
    const events = [
      { atMs: 5000, agent: "c", min: 15 },
      { atMs: 30_000, total: 30 },
      { atMs: 30_000 + afterMs, agent: "c", min: 0, direct: true },
    ];
    const result = simulate(planOf(wishScenario([5, 55, 0], 60, { events, channel: { delayMs: [10, 10] } })));
    expect([result.failures, result.agents[2].min]).toEqual([[], "0"]);
  }
});

test("a giver lowers its setpoint, then stores, and only then tells", () => {
  const world = settledWorld(wishScenario([30, 30], 60));
  const acts = [];
  ask(world, { agent: "b", cost: { type: "quadratic", a: 1, b: -80, c: 0 } });
  world.watchers.push({
    onSetpoint: (index) => acts.push(`${"ab"[index]} sets`),
    onRecord: (index) => index === 0 && acts.push("a stores"),
  });
  settle(world);
  expect(acts.slice(0, 3)).toEqual(["a sets", "a stores", "b sets"]);
});
