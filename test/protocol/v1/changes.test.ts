import { expect, test } from "vitest";
import { MIN_SHIFT } from "../../../firmware/v1/ledger/fleet-config.ts";
import { sendTerms } from "../../../protocol/v1/commands.ts";
import { nextStep } from "../../../protocol/v1/next-step.ts";
import { simulate } from "../../../sim/run.ts";
import {
  ask,
  cpuScenario,
  planOf,
  setpointsOf,
  settle,
  settledWorld,
  wishScenario,
} from "../../support/fleets/fleets.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 1));
const sum = (values) => values.reduce((all, value) => all + value, 0);

function endOf(scenario) {
  const result = simulate(planOf(scenario));
  expect(result.failures).toEqual([]);
  return { ...result, setpoints: result.agents.map((agent) => Number(agent.setpoint)) };
}

test("a lowered total is shed in the time that frames take to cross the fleet", () => {
  const world = settledWorld(cpuScenario(1, { channel: { delayMs: [10, 10] } }));
  const change = { total: "300" };
  const { commands } = nextStep(world.plan, world.liveReports(), change);
  world.command(0, commands[0].bytes);
  expect(nextStep(world.plan, world.liveReports(), change).state).toBe("accepted");
  world.runFor(6 * 10 + 1);
  expect(sum(setpointsOf(world))).toBeLessThanOrEqual(300);
  expect(nextStep(world.plan, world.liveReports(), change).state).toBe("in force");
  expect(sum(setpointsOf(settle(world)))).toBeGreaterThan(299);
});

test("a raised total is usable at once", () => {
  const world = settledWorld(wishScenario([10, 50, 30], 90));
  world.neverOver.totalUnits = Infinity;
  world.command(0, nextStep(world.plan, world.liveReports(), { total: "120" }).commands[0].bytes);
  expect(sum(setpointsOf(world))).toBeCloseTo(120, 6);
  expect(setpointsOf(settle(world))).toEqual(near([20, 60, 40]));
});

test.each([
  [{ agent: "b", max: "20" }, [25, 20, 45]],
  [{ agent: "b", cost: { type: "quadratic", a: 1, b: -40, c: 0 } }, [20, 30, 40]],
])("a fleet at rest takes up %j without waiting for a heartbeat", (change, setpoints) => {
  const world = settledWorld(wishScenario([10, 50, 30], 90, { timing: { heartbeatMs: 600_000 } }));
  world.runFor(5000);
  expect(ask(world, change).state).toBe("in force");
  world.runFor(10_000);
  expect(setpointsOf(world)).toEqual(near(setpoints));
});

test("a lowered total names the unreachable board that still holds too much, and survives a blackout", () => {
  const world = settledWorld(wishScenario([10, 20, 60], 90));
  const restore = world.cutPower(2);
  expect(ask(world, { total: "30" })).toEqual({ state: "accepted", waitingFor: [2] });
  for (const index of [0, 1]) world.cutPower(index)();
  restore();
  expect(setpointsOf(settle(world))).toEqual(near([0, 0, 30]));
});

test("a command that comes again, even after a later one, does nothing", () => {
  const world = settledWorld(wishScenario([10, 50, 30], 90));
  const sent = [];
  for (const change of [
    { total: "60" },
    { agent: "b", max: "30" },
    { total: "90" },
    { agent: "b", max: "100" },
  ]) {
    ask(world, change, sent);
    settle(world);
  }
  const writes = world.flashWear.writes;
  for (const { index, bytes } of sent) {
    world.command(index, bytes);
    world.runFor(2000);
  }
  expect(world.flashWear.writes).toBe(writes);
  expect(setpointsOf(world)).toEqual(near([10, 50, 30]));
});

test("a raised min is in force once the board holds it", () => {
  const world = settledWorld(wishScenario([10, 50, 30], 90));
  expect(ask(world, { agent: "c", min: "60" }).state).toBe("accepted");
  settle(world);
  expect(ask(world, { agent: "c", min: "60" }).state).toBe("in force");
  expect(setpointsOf(world)[2]).toBeGreaterThanOrEqual(60);
});

test.each([
  [{ total: "-1" }, "below the sum of the minimums (0)"],
  [{ total: "301" }, "above the sum of the maximums (300)"],
  [{ agent: "a", min: "95" }, "above the total (90)"],
  [{ agent: "a", min: "20", max: "10" }, "min (20) would be above max (10)"],
  [{ agent: "a", min: "-5" }, "planned range"],
  [{ agent: "a", cost: { type: "quadratic", a: -1, b: 0, c: 0 } }, "not convex"],
  [{ agent: "a", cost: { type: "quadratic", a: 50, b: 0, c: 0 } }, "planned step"],
  [{ agent: "z", max: "1" }, 'No agent has the id "z"'],
  [{ agent: "c", action: "leave" }, '"membership": "open"'],
  [{ agent: "a" }, "Say what changes"],
])("%j is refused with the reason", (change, reason) => {
  const world = settledWorld(wishScenario([10, 50, 30], 90));
  expect(nextStep(world.plan, world.liveReports(), change)).toEqual({
    state: "refused",
    reason: expect.stringContaining(reason),
  });
});

test("the run outlasts its events, and is graded against the problem that they leave", () => {
  const events = [
    { atMs: 60_000, total: 60 },
    { atMs: 90_000, agent: "a", cost: { type: "quadratic", a: 1, b: -80 } },
    { atMs: 120_000, agent: "b", max: 20 },
    { atMs: 130_000, total: 1000 },
  ];
  const result = endOf(wishScenario([10, 50, 30], 90, { events }));
  expect(result.total).toBe("60");
  expect(result.agents.map((agent) => agent.optimum)).toEqual(near([25, 20, 15]));
  expect(result.setpoints).toEqual(near([25, 20, 15]));
  expect(result.warnings).toEqual([expect.stringContaining("above the sum of the maximums")]);
});

test("a standby board joins, and one that leaves hands its share over", () => {
  const scenario = wishScenario([30, 30, 30], 60, { network: { topology: "ring" } });
  scenario.agents[2].standby = true;
  const join = { atMs: 10_000, agent: "c", action: "join" };
  const leave = { atMs: 20_000, agent: "b", action: "leave" };
  expect(endOf(scenario).setpoints).toEqual(near([30, 30, 0]));
  expect(endOf({ ...scenario, events: [join] }).setpoints).toEqual(near([20, 20, 20]));
  expect(endOf({ ...scenario, events: [join, leave] }).setpoints).toEqual(near([30, 0, 30]));
});

test("a dead board's share stays reserved until it is released, and it does not spend it again", () => {
  const world = settledWorld(wishScenario([10, 20, 60], 90, { membership: "releasable" }));
  const restore = world.cutPower(2);
  world.runFor(120_000);
  expect(setpointsOf(world)).toEqual(near([10, 20, 60]));
  world.onSetpoint(2, 0);
  expect(ask(world, { agent: "c", action: "release" }).state).toBe("in force");
  expect(setpointsOf(settle(world))).toEqual(near([40, 50, 0]));
  restore();
  world.runFor(60_000);
  expect(setpointsOf(world)).toEqual(near([40, 50, 0]));
  ask(world, { agent: "c", action: "join" });
  expect(setpointsOf(settle(world))).toEqual(near([10, 20, 60]));
  expect(world.breaches).toEqual([]);
});

test("a board may not leave if it keeps the total, or is the only way to another", () => {
  const world = settledWorld(wishScenario([10, 20, 60], 90, { membership: "open" }));
  expect(ask(world, { agent: "a", action: "leave" }).reason).toContain("keeps the total");
  expect(ask(world, { agent: "b", action: "leave" }).reason).toContain('no links would lead to "c"');
  expect(ask(world, { agent: "c", action: "release" }).reason).toContain('"releasable"');
});

test("a device takes whole steps or is off, reaches its max, and frees its share when idle", () => {
  const scenario = wishScenario([60, 12.5, 4.5], 33);
  for (const agent of scenario.agents) Object.assign(agent, { max: 16, minOn: 6, step: 1 });
  const { agents, failures } = simulate(planOf(scenario));
  expect(agents.map(({ setpoint }) => setpoint)).toEqual(["16", "12", "0"]);
  expect(failures).toEqual([expect.stringContaining("leaves 4 idle")]);
  expect(endOf({ ...scenario, events: [{ atMs: 5000, agent: "a", max: 0 }] }).setpoints).toEqual([0, 16, 16]);
});

test("where boards come and go, no min may fall below the planned one", () => {
  const scenario = wishScenario([10, 20, 30], 60, { membership: "open" });
  scenario.agents[2].min = 5;
  const change = { agent: "c", min: "1" };
  expect(() => planOf({ ...scenario, events: [{ atMs: 1, ...change }] })).toThrow(
    /events\[0\]\.min: where boards come and go/,
  );
  expect(ask(settledWorld(scenario), change)).toEqual({
    state: "refused",
    reason: expect.stringMatching(/falls back to its planned min/),
  });
});

test("a lowered total waits for a wiped board that has left its device as it was", () => {
  // With a min that may fall, b has no setpoint that is safe to boot with.
  const scenario = wishScenario([10, 50, 30], 90, { events: [{ atMs: 1e9, agent: "b", min: 0 }] });
  scenario.agents[1].min = 5;
  const world = settledWorld(scenario);
  const [restoreB, restoreC] = [world.cutPower(1), world.cutPower(2)];
  world.boards[1].wipe();
  restoreB();
  ask(world, { total: "40" });
  world.runFor(10_000);
  expect(setpointsOf(world)[1]).toBeCloseTo(50, 1);
  expect(ask(world, { total: "40" })).toEqual({ state: "accepted", waitingFor: [1, 2] });
  restoreC();
  expect(sum(setpointsOf(settle(world)))).toBeLessThanOrEqual(40);
});

test("a board that has just been confirmed as a member never reports the setpoint from before", () => {
  const scenario = wishScenario([10, 50], 60, {
    membership: "releasable",
    channel: { loss: 0.5 },
    faults: { powerCuts: 8 },
    events: [{ atMs: 3000, agent: "b", min: 20 }],
  });
  for (let seed = 0; seed < 100; seed++) expect(simulate(planOf({ ...scenario, seed })).failures).toEqual([]);
});

test.each([
  ["from the start", { total: 0 }],
  ["after a change", { events: [{ atMs: 5000, total: 0 }] }],
])("chargers come to rest soon when the total is the sum of their mins %s", (_when, rest) => {
  const scenario = wishScenario([16, 20, 30, 9, 12], 40, {
    protocol: { map: { type: "uniform", q: 0.001 } },
    ...rest,
  });
  for (const agent of scenario.agents) Object.assign(agent, { max: 16, minOn: 6, step: 1 });
  const { setpoints, rounds } = endOf(scenario);
  expect(setpoints).toEqual([0, 0, 0, 0, 0]);
  expect(rounds).toBeLessThan(10_000);
  if (!rest.events) expect(endOf({ ...scenario, channel: { loss: 0.01 } }).rounds).toBe(rounds);
});

test("a board leaves also if a neighbor loses its flash just as the links freeze", () => {
  const world = settledWorld(
    wishScenario([10, 20, 30], 60, { membership: "open", network: { topology: "ring" } }),
  );
  const change = { agent: "c", action: "leave" };
  const { commands } = nextStep(world.plan, world.liveReports(), change);
  const restore = world.cutPower(1);
  world.boards[1].wipe();
  world.command(0, commands[0].bytes);
  restore();
  world.runFor(10_000);
  ask(world, change);
  world.runFor(10_000);
  expect(ask(world, change).state).toBe("in force");
  expect(setpointsOf(settle(world))).toEqual(near([25, 35, 0]));
});

test("a neighbor that has left cannot confirm a released board", () => {
  const world = settledWorld(wishScenario([10, 30, 20], 60, { membership: "releasable" }));
  expect(ask(world, { agent: "c", action: "leave" }).state).toBe("in force");
  settle(world);
  const restore = world.cutPower(1);
  world.onSetpoint(1, 0);
  expect(ask(world, { agent: "b", action: "release" }).state).toBe("in force");
  world.cutPower(0);
  restore();
  world.runFor(30_000);
  expect(setpointsOf(world)).toEqual(near([60, 0, 0]));
  expect(world.breaches).toEqual([]);
});

test("a board that slept through its release does not keep the min that it had raised", () => {
  const world = settledWorld(wishScenario([60, 0], 60, { membership: "releasable" }));
  ask(world, { agent: "b", min: "20" });
  settle(world);
  const restore = world.cutPower(1);
  world.onSetpoint(1, 0);
  ask(world, { agent: "b", action: "release" });
  ask(world, { agent: "b", action: "join" });
  const { terms } = world.latest[0];
  const [{ bytes }] = sendTerms(world.plan, terms, [[1, MIN_SHIFT, 25 / world.plan.scale.unit]]).commands;
  world.command(0, bytes);
  world.runFor(2000);
  restore();
  expect(setpointsOf(settle(world))).toEqual(near([35, 25]));
  expect(world.breaches).toEqual([]);
});

test("the total can be changed after a board's own code has taken its min back to the plan's", () => {
  const events = [
    { atMs: 3000, agent: "b", min: 5 },
    { atMs: 6000, agent: "b", min: 0, direct: true },
    { atMs: 9000, total: 40 },
  ];
  expect(endOf(wishScenario([20, 40], 60, { events })).setpoints).toEqual(near([10, 30]));
});

test("a max that falls while a higher min is on its way is the one that counts", () => {
  const events = [
    { atMs: 5000, agent: "b", min: 20, direct: true },
    { atMs: 5000, agent: "b", max: 10, direct: true },
  ];
  expect(endOf(wishScenario([20, 40], 60, { events })).agents[1]).toMatchObject({
    min: "10",
    setpoint: "10",
  });
});
