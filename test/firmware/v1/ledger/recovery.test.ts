import { expect, test } from "vitest";
import { startAgent, tick } from "../../../../firmware/v1/agent.ts";
import { PAID } from "../../../../firmware/v1/wire/status-fields.ts";
import { FORMAT, pack, unpack } from "../../../../firmware/wire/packing.ts";
import { partsOf } from "../../../../plan/firmware-parts.ts";
import { settingsOf } from "../../../../plan/v1/agent-settings.ts";
import { Fleet } from "../../../../sim/clocked/v1/fleet.ts";
import { simulate } from "../../../../sim/run.ts";
import {
  cpuScenario,
  cutLink,
  planOf,
  setpointsOf,
  settle,
  settledWorld,
  wipe,
  wishScenario,
} from "../../../support/fleets/fleets.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 1));

test("boards that start minutes apart wait at their mins, and end on the lockstep integers", () => {
  const plan = planOf(cpuScenario(3));
  const world = new Fleet(plan);
  for (const index of world.random.order(12)) {
    expect(setpointsOf(world)).toEqual(Array(12).fill(0));
    world.boards[index].powerOn();
    world.runFor(120_000);
  }
  expect(settle(world).latest.map((report) => report.shareUnits * plan.scale.unit)).toEqual(
    simulate(plan).agents.map((agent) => expect.closeTo(Number(agent.share), 9)),
  );
});

test("a board that reboots with no neighbor in reach works on what it holds", () => {
  const world = settledWorld(wishScenario([10, 50, 30], 90));
  cutLink(world, 0, 1);
  cutLink(world, 1, 2);
  const seen = [];
  world.watchers.push({ onSetpoint: (index, units) => seen.push([index, units * world.plan.scale.unit]) });
  world.cutPower(1)();
  world.runFor(60_000);
  expect(seen).toEqual([[1, expect.closeTo(50, 1)]]);
});

test("the rest go on optimizing around a dead neighbor", () => {
  const world = new Fleet(planOf(wishScenario([10, 50, 0, 30], 80, { network: { topology: "ring" } })));
  world.boot();
  while (!world.latest[2]?.epoch) world.clock.step();
  world.cutPower(2);
  world.runFor(30_000);
  // c died holding its start of 20, so the others split 60, each 10 short of its wish.
  expect(setpointsOf(world)).toEqual(near([0, 40, 0, 20]).with(2, expect.any(Number)));
  expect(world.breaches).toEqual([]);
});

test("a one-way partition stalls its own link, and costs the others no epoch", () => {
  const world = settledWorld(wishScenario([10, 50, 30], 90, { network: { topology: "ring" } }));
  const mend = world.network.cut((from, to) => from === 0 && to === 1);
  world.runFor(120_000);
  expect(world.latest.map((report) => report.epoch)).toEqual([1, 1, 1]);
  expect(world.latest.map((report) => report.links.filter((link) => link.dropped).length)).toEqual([1, 1, 0]);
  mend();
  expect(setpointsOf(settle(world))).toEqual(near([10, 50, 30]));
});

test("a wiped board stays at its min until every neighbor has told it what it spent", () => {
  const world = settledWorld(wishScenario([50, 2, 38], 90));
  const mend = cutLink(world, 0, 1);
  wipe(world, 1)();
  world.runFor(60_000);
  expect(setpointsOf(world)).toEqual(near([50, 0, 38]));
  mend();
  expect(setpointsOf(settle(world))).toEqual(near([50, 2, 38]));
  expect(world.breaches).toEqual([]);
});

test("a payment that arrives after its giver was wiped and rebuilt is not credited", () => {
  const world = new Fleet(planOf(wishScenario([5, 55], 60)));
  const send = world.network.send.bind(world.network);
  let payment = "";
  world.network.send = (from, to, frame) => {
    if (!payment && from === 0 && unpack(frame)[PAID] > 0) payment = frame;
    else send(from, to, frame);
  };
  world.boot();
  while (!payment) world.clock.step();
  wipe(world, 0)();
  while (world.latest[0].serial !== 0) world.clock.step();
  while (world.latest[0].serial === 0) world.clock.step();
  world.boards[1].receive(0, payment);
  expect(world.latest[1].links[0].creditedUnits).toBe(0);
  expect(settle(world).breaches).toEqual([]);
});

test("two wiped neighbors that cannot both be made whole stay at their mins, and say so", () => {
  // a's start went through b to c, which keeps it.
  const world = settledWorld(wishScenario([0, 0, 90], 90));
  for (const restore of [wipe(world, 0), wipe(world, 1)]) restore();
  world.runFor(120_000);
  expect(setpointsOf(world)).toEqual(near([0, 0, 90]));
  expect(world.latest[1].depth).toBe(-1);
  expect(world.breaches).toEqual([]);
});

test("a fleet that is wiped whole starts again from its starts", () => {
  const world = settledWorld(wishScenario([0, 0, 90], 90));
  for (const restore of [0, 1, 2].map((index) => wipe(world, index))) restore();
  expect(setpointsOf(settle(world))).toEqual(near([0, 0, 90]));
  expect(world.breaches).toEqual([]);
});

test.each([
  ...Array.from({ length: 10 }, (_, afterActs) => ({ afterActs })),
  { inWrite: 0.5 },
  { inWrite: 1 },
])("a power cut at %j in a payment breaks nothing", (fuse) => {
  const world = new Fleet(planOf(wishScenario([5, 50, 5], 60)));
  world.boot();
  world.runFor(1900);
  for (const board of world.boards) board.failAt(fuse);
  world.runFor(60_000);
  expect(world.boards.some((board) => !board.powered)).toBe(true);
  for (const board of world.boards) board.failAt({});
  world.boot();
  expect(setpointsOf(settle(world))).toEqual(near([5, 50, 5]));
  expect(world.breaches).toEqual([]);
});

test("sequence numbers wrap without harm", () => {
  const plan = planOf(
    wishScenario([5, 55], 60, {
      protocol: { step: 0.0005, map: { type: "uniform", q: 0.1 } },
      channel: { bits: 14 },
    }),
  );
  const lossy = planOf({
    ...plan.scenario,
    channel: { bits: 14, loss: 0.05, duplicate: 0.2, delayMs: [1, 20] },
  });
  const [ideal, clocked] = [simulate(plan), simulate(lossy)];
  expect(clocked.rounds).toBeGreaterThan(2 * lossy.fleet.tags);
  expect([clocked.agents, clocked.failures]).toEqual([ideal.agents, []]);
});

function loneAgent(plan, slots, storeRecord = () => {}) {
  const seen = { frames: [], setpoints: [] };
  const port = {
    sendFrame: (_, frame) => seen.frames.push(frame),
    applySetpoint: (units) => seen.setpoints.push(units),
    storeRecord,
    sendReport() {},
  };
  return { seen, agent: startAgent(settingsOf(plan, 0), partsOf(plan, 0), port, slots, 7, 0) };
}

test("a record of another plan or a later format counts as none", () => {
  const world = settledWorld(wishScenario([10, 50], 60));
  const { slots } = world.boards[0];
  const later = slots.map((slot) => pack(unpack(slot).with(0, FORMAT + 1)));
  expect(loneAgent(world.plan, slots).seen.setpoints).toEqual([world.latest[0].setpointUnits]);
  expect(loneAgent(world.plan, later).seen.setpoints).toEqual([0]);
  expect(loneAgent(planOf(wishScenario([10, 50], 61)), slots).seen.setpoints).toEqual([0]);
});

test("an agent whose flash fails says nothing more", () => {
  const world = settledWorld(wishScenario([10, 50], 60));
  const { agent, seen } = loneAgent(world.plan, world.boards[0].slots, () => {
    throw new Error("worn out");
  });
  agent.unsaved = true;
  expect(() => tick(agent, 2000)).toThrow("worn out");
  seen.frames.length = 0;
  tick(agent, 100_000);
  expect([seen.frames, agent.wakeMs]).toEqual([[], Infinity]);
});

test("a settled fleet writes no flash, and sends only heartbeats", () => {
  const world = settledWorld(cpuScenario(1));
  const counts = () => [world.flashWear.writes, world.usualFrames, world.traffic.totals().messages];
  const [writes, usual, messages] = counts();
  world.runFor(3_600_000);
  const beats = 3_600_000 / world.plan.fleet.heartbeatMs;
  expect(counts().slice(0, 2)).toEqual([writes, usual]);
  // Each of the 24 link ends asks once and answers once.
  expect(counts()[2] - messages).toBeLessThanOrEqual(24 * 2 * (beats + 1));
});
