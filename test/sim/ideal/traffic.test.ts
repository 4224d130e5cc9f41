import { expect, test } from "vitest";
import { runClocked } from "../../../sim/clocked/run.ts";
import { Fleet } from "../../../sim/clocked/v2/fleet.ts";
import { fleetOf, simulate } from "../../../sim/run.ts";
import { cpuScenario, planOf } from "../../support/fleets/fleets.ts";

const HOUR_MS = 3_600_000;

function planFor(version, topology, count = 12, rest = {}) {
  const { agents, protocol } = cpuScenario(count);
  const many = Array.from({ length: count }, (_, i) => ({ ...agents[i % 12], id: `s${i}` }));
  return planOf({ version, total: 47 * count, agents: many, network: { topology }, protocol, ...rest });
}

function expectNear(value, wanted, part) {
  expect(Math.abs(value / wanted - 1), `${value} and ${wanted}`).toBeLessThan(part);
}

test.for([
  [1, "ring", 12],
  [1, "ring", 13],
  [1, "line", 8],
  [1, "grid", 16],
  [1, "star", 8],
  [1, "complete", 6],
  [2, "ring", 12],
  [2, "line", 3],
  [2, "star", 8],
  [2, "complete", 6],
])(
  "without a clock, version %i on a %s of %i is within 5% of its count on one",
  ([version, topology, count]) => {
    const plan = planFor(version, topology, count);
    const estimate = simulate(plan).traffic;
    const fleet = fleetOf(plan);
    // As live boards do, they start one after another.
    for (let i = 0; i < count; i++) fleet.clock.at(5 * i, fleet.cutPower(i));
    const { traffic } = runClocked(fleet, {});
    expectNear(estimate.socketBytes, traffic.socketBytes, 0.05);

    fleet.runFor(10_000);
    const before = fleet.traffic.totals().socketBytes;
    fleet.runFor(HOUR_MS / 20);
    const atRest = 20 * (fleet.traffic.totals().socketBytes - before);
    expectNear(traffic.restBytesPerHour, atRest, 0.02);
    expectNear(estimate.restBytesPerHour, atRest, 0.02);
  },
);

test.for([1, 2])(
  "at rest under loss, version %i's figure counts the questions that loss causes",
  (version) => {
    const fleet = fleetOf(planFor(version, "ring", 4, { channel: { loss: 0.3 } }));
    const { traffic } = runClocked(fleet, {});
    fleet.runFor(12 * HOUR_MS);
    const atRest = (fleet.traffic.totals().socketBytes - traffic.socketBytes) / 12;
    expectNear(traffic.restBytesPerHour, atRest, 0.03);
  },
);

test("a site's offers are counted on a clock where that is asked for, and are otherwise unknown", () => {
  const agents = ["a", "b", "c"].map((id) => ({ id, max: 16, minOn: 6, step: 1 }));
  const plan = planOf({ version: 2, total: 20, agents });
  const { traffic } = runClocked(fleetOf(plan), {});
  expect(simulate(plan, { countsOffers: true }).traffic).toEqual(traffic);
  expect(simulate(plan).traffic.socketBytes).toBeNull();
  expectNear(simulate(plan).traffic.restBytesPerHour, traffic.restBytesPerHour, 0.1);
});

test("a large fleet's estimate, which is from a sample of its boards, is that of its parts", () => {
  const [small, large] = [240, 960].map(
    (count) => simulate(planFor(1, "ring", count), { rounds: 5 }).traffic,
  );
  expectNear(large.restBytesPerHour, 4 * small.restBytesPerHour, 0.02);
});

test("reports are counted as boards pace them, though the simulator asks for all", () => {
  const plan = planFor(2, "ring", 12, { channel: { delayMs: [100, 100] } });
  const [every, paced] = [0, plan.fleet.reportMs].map((reportMs) => {
    const fleet = new Fleet(plan, { reportMs });
    fleet.boot();
    fleet.runFor(20_000);
    return { reports: fleet.latest[0].number, bytes: fleet.traffic.totals().socketBytes };
  });
  expect(every.reports).toBeGreaterThan(4 * paced.reports);
  expectNear(every.bytes, paced.bytes, 0.02);
});

test("a board with no broker sends nothing, is sent nothing, and connects again", () => {
  const fleet = fleetOf(planFor(2, "line", 2));
  runClocked(fleet, {});
  fleet.cutOff.fill(1);
  const before = fleet.traffic.totals();
  fleet.runFor(HOUR_MS / 60);
  expect(fleet.traffic.totals().messages).toBe(before.messages);
  fleet.cutOff.fill(0);
  fleet.runFor(HOUR_MS / 60);
  expect(fleet.traffic.totals().messages).toBeGreaterThan(before.messages);
});

test("version 2 settles in a fifth of version 1's bytes, rests on a quarter, and needs fewer under loss", () => {
  const [first, second] = [1, 2].map((version) => simulate(planFor(version, "ring")).traffic);
  expect(first.socketBytes / second.socketBytes).toBeGreaterThan(5);
  expect(first.restBytesPerHour / second.restBytesPerHour).toBeGreaterThan(4);
  const lossy = [1, 2].map((version) => simulate(planFor(version, "ring", 12, { channel: { loss: 0.3 } })));
  expect(lossy.map(({ status }) => status)).toEqual(["settled", "settled"]);
  expect(lossy[1].traffic.socketBytes).toBeLessThan(lossy[0].traffic.socketBytes);
});

test("on its way to rest, a new version 2 board sends two reports, and three frames to each neighbor alone", () => {
  const plan = planFor(2, "ring");
  const fleet = new Fleet(plan, { reportMs: plan.fleet.reportMs });
  let frames = 0;
  fleet.watchers.push({ onFrame: (_from, _to, frame) => (frames += frame.length > plan.fleet.frameBytes) });
  fleet.boot();
  fleet.runFor(10_000);
  expect(fleet.isSettled()).toBe(true);
  expect(fleet.latest.map((report) => report.number)).toEqual(Array(12).fill(2));
  expect(frames).toBe(3 * 24);
});

test.for([
  [1, 21_000],
  [2, 35_400],
])("at rest, version %i's boards give up on a dead neighbor within %i ms", ([version, mostMs]) => {
  const fleet = fleetOf(planFor(version, "line", 2));
  runClocked(fleet, {});
  const isUp = () => fleet.latest[0].links.some((link) => link.joined && !link.dropped);
  fleet.cutPower(1);
  fleet.runFor(mostMs - 2000);
  expect(isUp()).toBe(true);
  fleet.runFor(2000);
  expect(isUp()).toBe(false);
});
