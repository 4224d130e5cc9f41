import { describe, expect, test } from "vitest";
import { Fleet } from "../../../sim/clocked/v2/fleet.ts";
import { cutLink, planOf, settle, wipe } from "../../support/fleets/fleets.ts";
import { rounded, set, settledFleet, switchOff, wishing } from "../../support/fleets/version-2.ts";

const MINUTE_MS = 60_000;
const RELEASABLE = { membership: "releasable" };
const release = (agent) => ({ agent, action: "release" });

function afterAMinute(fleet) {
  fleet.runFor(MINUTE_MS);
  expect(fleet.breaches).toEqual([]);
  return rounded(fleet);
}

describe.each([0, 1, 2, 3])("with board %i of four dead", (dead) => {
  const id = "abcd"[dead];
  const others = (fleet) => afterAMinute(fleet).filter((_, i) => i !== dead);

  test("a lower total is followed by the rest, and is in force once the dead one is released", () => {
    const fleet = settledFleet(wishing([50, 50, 50, 50], 48, "ring", RELEASABLE));
    fleet.cutPower(dead);
    expect(set(fleet, { total: "24" })).toEqual({ state: "accepted", waitingFor: [dead] });
    expect(others(fleet)).toEqual([6, 6, 6]);
    switchOff(fleet, dead);
    expect([set(fleet, release(id)).state, set(fleet, { total: "24" }).state]).toEqual([
      "in force",
      "in force",
    ]);
    expect(others(fleet)).toEqual([8, 8, 8]);
  });

  test("a higher total is in force, and another board leaves and joins", () => {
    const fleet = settledFleet(wishing([50, 50, 50, 50], 24, "ring", RELEASABLE));
    const agent = "abcd"[(dead + 1) % 4];
    fleet.cutPower(dead);
    expect(set(fleet, { total: "48" }).state).toBe("in force");
    expect(set(fleet, { agent, action: "leave" }).state).toBe("in force");
    expect(others(fleet).toSorted()).toEqual([0, 18, 18]);
    expect(set(fleet, { agent, action: "join" }).state).toBe("in force");
    expect(others(fleet)).toEqual([12, 12, 12]);
  });
});

describe("a lower total beside a dead board that holds nothing", () => {
  test.each([
    ["ring", "in force"],
    ["line", "accepted"],
  ])("in a %s is %s", (topology, state) => {
    const fleet = settledFleet(wishing([50, 50, 50], 30, topology, { membership: "open" }));
    set(fleet, { agent: "b", action: "leave" });
    settle(fleet).cutPower(1);
    expect(set(fleet, { total: "20" }).state).toBe(state);
  });
});

describe("a silent board may be under a total that the others have not heard", () => {
  const fleetOf = (count) => settledFleet(wishing(Array(count).fill(50), 30));

  /** Raises the total to 90, but the raise itself reaches only board 0, which then falls silent. */
  function hideRaise(fleet) {
    const startedMs = fleet.clock.nowMs;
    const step = () => fleet.nextStep({ total: "90" }, startedMs);
    fleet.promises.allow({ total: "90" }, -1);
    for (const { index, bytes } of step().commands) fleet.command(index, bytes);
    fleet.runFor(1000);
    const mends = fleet.site.ids.slice(1).map((_, i) => cutLink(fleet, 0, i + 1));
    fleet.command(0, step().commands[0].bytes);
    fleet.runFor(1000);
    expect(rounded(fleet)).toEqual([30, 10, 10]);
    return [...mends, fleet.cutPower(0)];
  }

  test.each([30, 36])("so a total of %i is only accepted, and wins when the board returns", (total) => {
    const fleet = fleetOf(3);
    const mends = hideRaise(fleet);
    expect(set(fleet, { total: `${total}` })).toEqual({ state: "accepted", waitingFor: [0] });
    for (const mend of mends) mend();
    expect(afterAMinute(fleet)).toEqual(Array(3).fill(total / 3));
  });

  test.each([
    [3, [1, 2], "pending"],
    [4, [1, 3], "pending"],
    [4, [2, 3], "accepted"],
    [2, [1], "accepted"],
  ])("so with %i boards, of which %j are silent, a raise is %s", (count, silent, state) => {
    const fleet = fleetOf(count);
    for (const index of silent) fleet.cutPower(index);
    expect(set(fleet, { total: "60" })).toMatchObject({ state, waitingFor: silent });
    expect(rounded(fleet)[0]).toBe((state === "pending" ? 30 : 60) / count);
  });

  test.each([
    ["ring", [0, 3], "in force"],
    ["ring", [0, 1], "accepted"],
    ["line", [0], "accepted"],
    ["line", [2], "in force"],
  ])("so in a %s of six, with %j silent, a raise is %s", (topology, silent, state) => {
    const fleet = settledFleet(wishing(Array(6).fill(50), 30, topology));
    for (const index of silent) fleet.cutPower(index);
    expect(set(fleet, { total: "60" }).state).toBe(state);
  });

  test("so a raise that is under way is outranked, also by the total that all boards have", () => {
    const fleet = fleetOf(3);
    const startedMs = fleet.clock.nowMs;
    const told = () => fleet.nextStep({ total: "90" }, startedMs).commands;
    for (const { index, bytes } of told()) fleet.command(index, bytes);
    fleet.runFor(1000);
    const [late] = told();
    expect(set(fleet, { total: "30" }).state).toBe("in force");
    fleet.command(late.index, late.bytes);
    expect(afterAMinute(fleet)).toEqual([10, 10, 10]);
  });

  test("so a neighbor without a record does not vouch for it", () => {
    const fleet = fleetOf(5);
    fleet.cutPower(0);
    wipe(fleet, 1)();
    fleet.runFor(5000);
    expect(set(fleet, { total: "60" })).toEqual({ state: "accepted", waitingFor: [0] });
  });

  test("so a raise that is half done is repeated only to boards beside one that has stored it", () => {
    const fleet = fleetOf(6);
    const off = [1, 2, 3, 4].map((index) => fleet.cutPower(index));
    set(fleet, { total: "60" });
    for (const [index, restore] of off.entries()) {
      cutLink(fleet, index, index + 1);
      restore();
    }
    cutLink(fleet, 4, 5);
    fleet.runFor(5000);
    expect(fleet.nextStep({ total: "60" }, 0).commands.map(({ index }) => index)).toEqual([1, 4]);
  });
});

test("a released board that comes back is no witness of what a dead one holds", () => {
  const fleet = settledFleet(wishing([90, 10, 10], 30, "line", RELEASABLE));
  const restore = switchOff(fleet, 0);
  set(fleet, release("a"));
  expect(afterAMinute(fleet)).toEqual([0, 15, 15]);
  fleet.cutPower(1);
  restore();
  fleet.runFor(MINUTE_MS);
  expect(set(fleet, { total: "10" }).waitingFor).toContain(1);
});

test("a leave is not in force while the board has nobody to hand its share to", () => {
  const fleet = settledFleet(wishing([50, 50, 50], 30, "line", { membership: "open" }));
  const restore = fleet.cutPower(1);
  fleet.runFor(MINUTE_MS);
  const leave = { agent: "c", action: "leave" };
  expect(set(fleet, leave)).toEqual({ state: "accepted", waitingFor: [2] });
  restore();
  expect([set(fleet, leave).state, afterAMinute(fleet)]).toEqual(["in force", [15, 15, 0]]);
});

test("nothing is accepted while no board has a record to keep it in", () => {
  const fleet = new Fleet(planOf(wishing([50, 50, 50], 30, "ring", { membership: "open" })));
  fleet.cutPower(2);
  fleet.boot();
  fleet.runFor(5000);
  for (const change of [{ total: "40" }, { agent: "a", action: "leave" }])
    expect(set(fleet, change)).toEqual({ state: "pending", commands: [], waitingFor: [2] });
});

describe("a release", () => {
  test("beside one that is half done is refused, with the way out", () => {
    const fleet = settledFleet(wishing([50, 50, 50, 50], 40, "complete", RELEASABLE));
    for (const { index, bytes } of fleet.nextStep(release("a"), 0).commands) fleet.command(index, bytes);
    fleet.runFor(5000);
    expect(set(fleet, release("b")).reason).toBe('A release of "a" is half done. Repeat it, or let it join.');
  });

  test("is refused while a wiped neighbor also borders another that is half released, until that one joins", () => {
    const links = ["ab", "be", "dc", "ed", "ca", "ec"].map((pair) => [...pair]);
    const fleet = settledFleet({
      ...wishing([90, 10, 10, 10, 10], 50, "ring", RELEASABLE),
      network: { links },
    });
    const [restoreB] = [1, 3].map((index) => switchOff(fleet, index));
    wipe(fleet, 4)();
    expect(set(fleet, release("b"))).toMatchObject({ state: "pending", waitingFor: [3] });
    expect(set(fleet, release("d")).reason).toMatch(/^"e" has no record, .* while "b" is half released/);
    fleet.boards[1].wipe();
    restoreB();
    fleet.runFor(5000);
    set(fleet, { agent: "b", action: "join" });
    expect(set(fleet, release("d")).state).toBe("in force");
    expect([afterAMinute(fleet), fleet.holdsAllParts()]).toEqual([[50, 0, 0, 0, 0], true]);
  });

  test("outranks a hand-over that only its own board has heard, after a neighbor has lost its record", () => {
    const fleet = settledFleet(wishing([20, 25, 30], 30, "ring", RELEASABLE));
    const told = () => fleet.nextStep(release("a"), 0).commands;
    for (const { index, bytes } of told()) fleet.command(index, bytes);
    fleet.runFor(5000);
    const mends = [1, 2].map((index) => cutLink(fleet, 0, index));
    fleet.command(0, told()[0].bytes);
    fleet.runFor(1000);
    mends.push(switchOff(fleet, 0));
    wipe(fleet, 2)();
    expect(set(fleet, release("a")).state).toBe("in force");
    for (const mend of mends) mend();
    fleet.runFor(MINUTE_MS);
    expect(set(fleet, { agent: "a", action: "join" }).state).toBe("in force");
    expect([afterAMinute(fleet), fleet.holdsAllParts()]).toEqual([[5, 10, 15], true]);
  });

  test.each([[[3]], [[1, 3]], [[1, 3, 4]]])(
    "of a dead board of a ring of five gives all back, though boards %j were wiped",
    (wiped) => {
      const fleet = settledFleet(wishing([20, 25, 60, 30, 35], 50, "ring", RELEASABLE));
      switchOff(fleet, 2);
      for (const index of wiped) wipe(fleet, index)();
      expect(afterAMinute(fleet)[3]).toBe(0);
      expect(set(fleet, release("c")).state).toBe("in force");
      expect([afterAMinute(fleet), fleet.holdsAllParts()]).toEqual([[5, 10, 0, 15, 20], true]);
    },
  );

  test("is refused while a silent standby board may be all that remembers a change, and a stand-in starts the fleet", () => {
    const fleet = new Fleet(planOf(wishing([50, 50, 50], 30, "ring", { standby: [2], ...RELEASABLE })));
    const standIn = fleet.cutPower(2);
    fleet.boot();
    expect(afterAMinute(fleet)).toEqual([0, 0, 0]);
    expect(set(fleet, release("c")).reason).toContain('"sumkeep agent --agent c"');
    standIn();
    expect(afterAMinute(fleet)).toEqual([15, 15, 0]);
    switchOff(fleet, 2);
    expect([set(fleet, release("c")).state, afterAMinute(fleet)]).toEqual(["in force", [15, 15, 0]]);
  });

  test("keeps the board at its min when it returns, until it joins", () => {
    const fleet = settledFleet(wishing([50, 50, 50], 30, "ring", RELEASABLE));
    const restore = switchOff(fleet, 0);
    set(fleet, release("a"));
    const mends = [1, 2].map((other) => cutLink(fleet, 0, other));
    restore();
    expect(afterAMinute(fleet)).toEqual([0, 15, 15]);
    for (const mend of mends) mend();
    expect(afterAMinute(fleet)).toEqual([0, 15, 15]);
    expect([set(fleet, { agent: "a", action: "join" }).state, afterAMinute(fleet)]).toEqual([
      "in force",
      [10, 10, 10],
    ]);
  });

  test("outranks what an operator does who sees only the board that missed it", () => {
    const fleet = settledFleet(wishing([50, 50, 50], 30, "ring", RELEASABLE));
    const restore = switchOff(fleet, 0);
    set(fleet, release("a"));
    afterAMinute(fleet);
    const restores = [1, 2].map((i) => fleet.cutPower(i));
    restore();
    fleet.runFor(5000);
    for (const action of ["leave", "join", "leave", "join"]) set(fleet, { agent: "a", action });
    for (const back of restores) back();
    expect(afterAMinute(fleet)).toEqual([0, 15, 15]);
  });

  test("leaves a last board that trusts its record, and cannot be released by the one that it released", () => {
    const fleet = settledFleet(wishing([50, 50], 30, "line", RELEASABLE));
    const restoreB = switchOff(fleet, 1);
    set(fleet, release("b"));
    fleet.cutPower(0)();
    expect(afterAMinute(fleet)).toEqual([30, 0]);
    switchOff(fleet, 0);
    restoreB();
    fleet.runFor(5000);
    expect(set(fleet, release("a"))).toEqual({
      state: "refused",
      reason: expect.stringMatching(/none can tell who was released first\. .* "sumkeep agent --agent a"/),
    });
  });

  test.each([
    ["would split the fleet", wishing([1, 1, 1], 3, "line", RELEASABLE), "b", "no links would lead"],
    [
      "would leave a standby board alone",
      wishing([1, 1], 3, "line", { standby: [1], ...RELEASABLE }),
      "a",
      "planned for standby",
    ],
    ["was not planned for", wishing([1, 1, 1], 3, "ring", { membership: "open" }), "a", '"releasable"'],
  ])("is refused if it %s", (_, scenario, agent, reason) => {
    expect(set(settledFleet(scenario), release(agent)).reason).toContain(reason);
  });
});
