/** Each of these took release 0.1.0 over its total, or left it stuck. */
import { describe, expect, test } from "vitest";
import { SET_TOTAL } from "../../../../firmware/v1/ledger/commands.ts";
import { VERSION } from "../../../../firmware/v1/ledger/fleet-config.ts";
import { runClocked } from "../../../../sim/clocked/run.ts";
import { Fleet } from "../../../../sim/clocked/v1/fleet.ts";
import {
  ask,
  cutLink,
  planOf,
  setpointsOf,
  settle,
  settledWorld,
  wipe,
  wishScenario,
} from "../../../support/fleets/fleets.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 1));
const RING = { network: { topology: "ring" } };

function withStandby(count, scenario) {
  for (const agent of scenario.agents.slice(-count)) agent.standby = true;
  return scenario;
}

const joins = (...ids) => ids.map((agent, i) => ({ atMs: 5000 * (i + 1), agent, action: "join" }));

/** The setpoints at the end of a run that must break no promise. */
function endOf(scenario) {
  const fleet = new Fleet(planOf(scenario));
  expect(runClocked(fleet, {}).failures).toEqual([]);
  return setpointsOf(fleet);
}

describe("a record that stands alone", () => {
  test.each([0, 1, 2])("is not trusted, whichever board's newest was damaged: %d", (index) => {
    // The first payments are large, so at some of these times the older record is far behind.
    for (let atMs = 1500; atMs < 6000; atMs += 500) {
      const events = [{ atMs, fault: "bit-flip", agent: "abc"[index], forMs: 50 }];
      expect(endOf(wishScenario([0, 20, 70], 90, { events }))).toEqual(near([0, 20, 70]));
    }
  });

  test("still tells a wiped neighbor what it knows", () => {
    const world = settledWorld(wishScenario([0, 0, 90], 90));
    world.runFor(5000);
    // As a write that was torn would leave it.
    const { slots } = world.boards[1];
    slots[(world.latest[1].serial + 1) % 2] = "torn";
    for (const restore of [world.cutPower(1), wipe(world, 0)]) restore();
    expect([setpointsOf(settle(world)), world.breaches]).toEqual([near([0, 0, 90]), []]);
  });

  test.each([0, 1])("is not the one that the next write replaces, in slot %d", (kept) => {
    const world = settledWorld(wishScenario([30, 30], 60));
    const { slots } = world.boards[0];
    const record = slots[kept];
    expect(slots).toEqual([record, record]);
    slots[1 - kept] = undefined;
    world.cutPower(0)();
    settle(world);
    expect([slots[kept], slots[1 - kept]]).toEqual([record, expect.any(String)]);
  });
});

describe("neighbors that are wiped together", () => {
  test("leave no device at its old setpoint, though one has no setpoint to boot with", () => {
    const scenario = wishScenario([5, 55], 60, {
      events: [
        { atMs: 10_000, fault: "wipe", agent: "a", forMs: 50 },
        { atMs: 10_000, fault: "wipe", agent: "b", forMs: 700 },
        { atMs: 30_000, agent: "b", min: 0 },
      ],
    });
    scenario.agents[1].min = 3;
    expect(endOf(scenario)).toEqual(near([5, 55]));
  });

  test("count the long way around a board that has its record", () => {
    // A fan. All of the rim's shares reach the hub, a, through b, which could not have paid so much from its start.
    const rim = [..."bcdefg"];
    const links = [...rim.map((id) => ["a", id]), ...rim.slice(1).map((id, i) => [rim[i], id])];
    const events = [
      ...rim.slice(1).map((peer) => ({ atMs: 5000, fault: "cut-link", agent: "a", peer, forMs: 195_000 })),
      { atMs: 40_000, agent: "a", cost: { type: "quadratic", a: 1, b: -160 } },
      ...rim.map((agent) => ({ atMs: 200_000, fault: "wipe", agent, forMs: 50 })),
    ];
    const fleet = new Fleet(planOf(wishScenario(Array(7).fill(0), 70, { network: { links }, events })));
    expect(fleet.plan.fleet.hops).toBe(2);
    expect(runClocked(fleet, {}).failures).toEqual([
      expect.stringMatching(/^An operator is needed: switch every device off.* b\.$/),
    ]);
    expect(setpointsOf(fleet)).toEqual(near([70, 0, 0, 0, 0, 0, 0]));
  });
});

describe("a fleet that grew from standby", () => {
  test("gets its first member back", () => {
    const events = [...joins("b", "c"), { atMs: 30_000, fault: "wipe", agent: "a", forMs: 50 }];
    const scenario = withStandby(2, wishScenario([10, 20, 30], 60, { ...RING, events }));
    expect(endOf(scenario)).toEqual(near([10, 20, 30]));
  });

  test("gets both its first members back, however long a later one is out of reach", () => {
    const wipes = ["a", "b"].map((agent) => ({ atMs: 30_000, fault: "wipe", agent, forMs: 50 }));
    const slow = { atMs: 29_000, fault: "cut-off", agent: "c", forMs: 100_000 };
    const events = [...joins("c"), slow, ...wipes];
    expect(endOf(withStandby(1, wishScenario([20, 20, 20], 60, { events })))).toEqual(near([20, 20, 20]));
  });

  test("keeps a wiped board that joined late at its min, while it cannot hear one that joined later", () => {
    const events = [
      ...joins("c", "d"),
      { atMs: 40_000, fault: "cut-link", agent: "c", peer: "d", forMs: 100_000 },
      { atMs: 40_000, fault: "wipe", agent: "c", forMs: 50 },
    ];
    expect(endOf(withStandby(2, wishScenario([5, 5, 5, 45], 60, { events })))).toEqual(near([5, 5, 5, 45]));
  });

  test("does not let its first member start again alone, whatever its meter says", () => {
    const world = settledWorld(withStandby(1, wishScenario([10, 50], 60)));
    ask(world, { agent: "b", action: "join" });
    settle(world);
    const mend = cutLink(world, 0, 1);
    wipe(world, 0)();
    for (const total of [58, 56]) {
      const fields = [SET_TOTAL, 0, total / world.plan.scale.unit];
      world.boards[0].call(({ code, agent }, nowMs) => code.command(agent, fields, nowMs));
      world.runFor(30_000);
    }
    expect(setpointsOf(world)).toEqual(near([0, 50]));
    mend();
    expect([setpointsOf(settle(world)), world.breaches]).toEqual([near([8, 48]), []]);
  });

  test("must hear a standby board at its first start, and never again", () => {
    const fleet = new Fleet(planOf(withStandby(1, wishScenario([10, 50, 30], 60))));
    const restore = fleet.cutPower(2);
    fleet.boot();
    fleet.runFor(60_000);
    expect(setpointsOf(fleet)).toEqual([0, 0, 0]);
    restore();
    settle(fleet).cutPower(2);
    wipe(fleet, 1)();
    expect(setpointsOf(settle(fleet))).toEqual(near([10, 50, 0]));
  });

  test("lets no board join behind the back of one that is leaving", () => {
    const scenario = withStandby(1, wishScenario([10, 10, 50], 60, { network: { topology: "star" } }));
    const world = settledWorld(scenario);
    const mend = cutLink(world, 0, 1);
    ask(world, { agent: "b", action: "leave" });
    // A wiped keeper would take b's word that c has never joined.
    expect(ask(world, { agent: "c", action: "join" })).toMatchObject({ state: "pending", waitingFor: [1] });
    mend();
    world.runFor(10_000);
    expect(ask(world, { agent: "c", action: "join" }).state).not.toBe("pending");
  });
});

describe("a wiped keeper", () => {
  test("does not undo a total that was in force, since one that only it has stored is not", () => {
    const world = settledWorld(wishScenario([40, 10, 10], 60, RING));
    const mends = [cutLink(world, 0, 1), cutLink(world, 0, 2)];
    expect(ask(world, { total: "45" })).toEqual({ state: "accepted", waitingFor: [1, 2] });
    mends[0]();
    world.runFor(1000);
    expect(ask(world, { total: "45" }).state).toBe("in force");
    wipe(world, 0)();
    mends[1]();
    expect(setpointsOf(settle(world))).toEqual(near([35, 5, 5]));
  });

  test("does not undo a leave that was in force, since one that only it has stored is not", () => {
    const world = settledWorld(wishScenario([20, 20, 20], 60, { ...RING, membership: "open" }));
    const leave = { agent: "c", action: "leave" };
    world.command(0, world.nextStep(leave).commands[0].bytes);
    world.runFor(1000);
    const mend = cutLink(world, 0, 1);
    expect(ask(world, leave)).toEqual({ state: "accepted", waitingFor: [1] });
    mend();
    world.runFor(1000);
    expect(ask(world, leave).state).toBe("in force");
  });

  test("has left no terms with a standby board that its members lack", () => {
    const world = settledWorld(withStandby(1, wishScenario([40, 20, 10], 60, RING)));
    const mend = cutLink(world, 0, 1);
    ask(world, { total: "45" });
    world.runFor(10_000);
    const versions = () => world.latest.map(({ terms }) => terms[VERSION]);
    expect(versions()).toEqual([1, 0, 0]);
    mend();
    settle(world).runFor(10_000);
    expect(versions()).toEqual([1, 1, 1]);
  });

  test("does not take the word of a board that was released long ago", () => {
    const scenario = withStandby(1, wishScenario([10, 10, 50], 60, { network: { topology: "star" } }));
    const world = settledWorld({ ...scenario, membership: "releasable" });
    const restore = world.cutPower(1);
    world.onSetpoint(1, 0);
    ask(world, { agent: "b", action: "release" });
    ask(world, { agent: "c", action: "join" });
    settle(world);
    cutLink(world, 0, 2);
    wipe(world, 0)();
    restore();
    world.runFor(60_000);
    expect([setpointsOf(world), world.breaches]).toEqual([near([0, 0, 50]), []]);
  });

  test.each([
    ["join", [10, 20, 20, 10]],
    ["leave", [40 / 3, 70 / 3, 70 / 3, 0]],
  ])(
    "recovers by itself from a %s that was left half done, which can then be finished",
    (action, setpoints) => {
      const scenario = wishScenario([10, 20, 20, 10], 60, { ...RING, membership: "open" });
      const world = settledWorld(action === "join" ? withStandby(1, scenario) : scenario);
      const restore = world.cutPower(action === "join" ? 1 : 3);
      expect(ask(world, { agent: "d", action }).state).toBe("pending");
      restore();
      world.runFor(20_000);
      wipe(world, 0)();
      world.runFor(20_000);
      expect(world.latest[0].serial).toBeGreaterThan(0);
      ask(world, { agent: "d", action });
      expect([setpointsOf(settle(world)), world.breaches]).toEqual([near(setpoints), []]);
    },
  );
});

describe("a dead board", () => {
  const releasable = { ...RING, membership: "releasable" };

  test.each([0, 1, 2, 3])("costs only its share after a blackout, be it the keeper or not: %d", (dead) => {
    const world = settledWorld(wishScenario([12, 14, 16, 18], 60, releasable));
    world.cutPower(dead);
    for (const restore of [0, 1, 2, 3].map((index) => world.cutPower(index))) restore();
    world.runFor(60_000);
    expect(setpointsOf(world)).toEqual(near([12, 14, 16, 18]));
  });

  test("needs a stand-in if the keeper is wiped beside it, and is told so", () => {
    const world = settledWorld(wishScenario([20, 10, 14, 16], 60, releasable));
    const restore = wipe(world, 1);
    world.onSetpoint(1, 0);
    wipe(world, 0)();
    world.runFor(20_000);
    const release = { agent: "b", action: "release" };
    expect(ask(world, release).reason).toContain('run "sumkeep agent --agent b" in its place');
    restore();
    settle(world).cutPower(1);
    world.onSetpoint(1, 0);
    expect(ask(world, release).state).toBe("in force");
    expect([setpointsOf(settle(world)), world.breaches]).toEqual([near([70 / 3, 0, 52 / 3, 58 / 3]), []]);
  });

  test.each([[[10, 10, 40, 0, 0]], [[0, 0, 0, 0, 60]], [[0, 60, 0, 0, 0]]])(
    "can be released though its neighbor is wiped, whichever way they paid: %j",
    (wishes) => {
      const world = settledWorld(wishScenario(wishes, 60, releasable));
      world.cutPower(2);
      world.onSetpoint(2, 0);
      wipe(world, 3)();
      world.runFor(20_000);
      expect(ask(world, { agent: "c", action: "release" }).state).toBe("in force");
      const expected = wishes.map((wish, i) => (i === 2 ? 0 : wish + wishes[2] / 4));
      expect([setpointsOf(settle(world)), world.breaches]).toEqual([near(expected), []]);
    },
  );
});

test.each([2500, 4500, 40_000])(
  "healthy boards stop writing beside one that reboots every %d ms",
  (everyMs) => {
    const scenario = wishScenario([30, 30, 30, 30], 60, RING);
    // A board at its limit forgets its multiplier at each boot, and so stirs the others.
    scenario.agents[2].max = 5;
    const world = settledWorld(scenario);
    const writes = [0, 0];
    const [startMs, halfHourMs] = [world.clock.nowMs, 1_800_000];
    const half = () => Math.floor((world.clock.nowMs - startMs) / halfHourMs);
    world.watchers.push({ onRecord: (index) => index === 1 && writes[half()]++ });
    while (half() < 2) {
      world.cutPower(2)();
      world.runFor(everyMs);
    }
    expect(writes[0]).toBeGreaterThan(0);
    expect(writes[0]).toBeLessThan(40);
    expect(writes[1]).toBe(0);
    world.runFor(3 * everyMs);
    expect([setpointsOf(settle(world)), world.breaches]).toEqual([near([55 / 3, 55 / 3, 5, 55 / 3]), []]);
  },
);
