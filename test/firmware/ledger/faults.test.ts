import { describe, expect, test } from "vitest";
import { simulate } from "../../../sim/run.ts";
import { cutLink, planOf, settle, wipe } from "../../support/fleets/fleets.ts";
import { rounded, set, settledFleet, wishing } from "../../support/fleets/version-2.ts";

const MINUTE_MS = 60_000;

describe("a board that has lost its record", () => {
  test("stays at its min until every neighbor has told it what it paid", () => {
    const fleet = settledFleet(wishing([4, 20, 6], 30));
    const mend = cutLink(fleet, 0, 1);
    wipe(fleet, 0)();
    fleet.runFor(MINUTE_MS);
    expect(rounded(fleet)[0]).toBe(0);
    mend();
    expect([rounded(settle(fleet)), fleet.breaches]).toEqual([[4, 20, 6], []]);
  });

  test("waits for a board that is far from it, by way of others without a record", () => {
    const fleet = settledFleet(wishing([1, 1, 1, 1, 1, 55], 60, "line"));
    const mend = cutLink(fleet, 4, 5);
    for (const restore of [0, 1, 2, 3, 4].map((i) => wipe(fleet, i))) restore();
    fleet.runFor(MINUTE_MS);
    expect(rounded(fleet)).toEqual([0, 0, 0, 0, 0, 55]);
    mend();
    fleet.runFor(MINUTE_MS);
    expect([rounded(settle(fleet)), fleet.breaches, fleet.holdsAllParts()]).toEqual([
      [1, 1, 1, 1, 1, 55],
      [],
      true,
    ]);
  });

  test.each(["line", "ring", "grid", "star", "expander"])(
    "passes a debt on through a %s of such boards until it is met",
    (topology) => {
      const wishes = [...Array(11).fill(1), 89];
      const fleet = settledFleet(wishing(wishes, 100, topology));
      for (const restore of wishes.slice(1).map((_, i) => wipe(fleet, i))) restore();
      fleet.runFor(2 * MINUTE_MS);
      expect([rounded(fleet), fleet.breaches, fleet.holdsAllParts()]).toEqual([wishes, [], true]);
    },
  );

  test("gets a changed total back before it uses anything", () => {
    const fleet = settledFleet(wishing([20, 20], 32));
    expect(set(fleet, { total: "24" }).state).toBe("in force");
    wipe(fleet, 0)();
    fleet.runFor(MINUTE_MS);
    expect([rounded(fleet), fleet.neverOver.totalUnits * fleet.plan.scale.unit, fleet.breaches]).toEqual([
      [12, 12],
      24,
      [],
    ]);
  });
});

test.each([0, 1])("either slot alone holds all that was announced: slot %i is lost", (slot) => {
  const fleet = settledFleet(wishing([2, 30], 32));
  const restore = fleet.cutPower(0);
  cutLink(fleet, 0, 1);
  fleet.boards[0].slots[slot] = undefined;
  restore();
  fleet.runFor(MINUTE_MS);
  expect([rounded(fleet), fleet.breaches]).toEqual([[2, 30], []]);
  expect(fleet.boards[0].slots[slot]).toBe(fleet.boards[0].slots[1 - slot]);
});

test("a power cut at any act of a payment, or inside its write, keeps the sum", () => {
  const fuses = [
    ...Array.from({ length: 40 }, (_, afterActs) => ({ afterActs })),
    { inWrite: 0 },
    { inWrite: 0.5 },
    { inWrite: 1 },
  ];
  for (const fuse of fuses) {
    const events = [
      { atMs: 10_000, agent: "a", cost: { type: "quadratic", a: 1, b: -4 } },
      { atMs: 10_060, fault: "power-cut", agent: "a", forMs: 8000, ...fuse },
    ];
    expect(
      simulate(planOf(wishing([30, 30], 32, "line", { events }))).failures,
      JSON.stringify(fuse),
    ).toEqual([]);
  }
});

test("the first board, dead through a blackout, costs the fleet only its share", () => {
  const fleet = settledFleet(wishing([32, 32, 32, 32], 32, "ring", { membership: "releasable" }));
  fleet.cutPower(0);
  for (const restore of [1, 2, 3].map((i) => fleet.cutPower(i))) restore();
  fleet.runFor(MINUTE_MS);
  expect([rounded(fleet), fleet.breaches]).toEqual([[8, 8, 8, 8], []]);
});

test.each([2500, 4500, 40_000])(
  "beside a board that boots every %i ms, the rest stop writing, and take it back when it heals",
  (everyMs) => {
    const fleet = settledFleet(wishing([5, 10, 15, 20], 40));
    const reboot = (times) => {
      for (let left = times; left > 0; left--) {
        fleet.cutPower(0)();
        fleet.runFor(everyMs);
      }
    };
    reboot(20);
    const [epoch, writes] = [fleet.latest[2].epoch, fleet.flashWear.writes];
    reboot(20);
    expect([fleet.latest[2].epoch, fleet.flashWear.writes]).toEqual([epoch, writes]);
    fleet.runFor(2 * everyMs + 10_000);
    expect([fleet.isSettled(), fleet.breaches]).toEqual([true, []]);
  },
);
