/** What users of other load managers report, through whole agents that see only their neighbors. */
import { describe, expect, test } from "vitest";
import { Random } from "../../../plan/numerics/random.ts";
import { simulate } from "../../../sim/run.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import { garageDay, integral, play, sumOf } from "../../support/fleets/site-days.ts";
import { chargers, randomSite, urgent } from "../../support/fleets/sites.ts";
import { sharedFile } from "../../support/shared.ts";

const [MINUTE_MS, TURN_MS, HOUR_MS] = [60_000, 900_000, 3_600_000];

function played(scenario, endMs = 0) {
  const day = play(scenario, endMs);
  expect(day.result.failures).toEqual([]);
  return { ...day, amps: day.ampsAt(Infinity) };
}

const arrives = (atMs, index, max = 16) => ({ atMs, agent: `c${index}`, max, direct: true });

test.each([
  ["two cars behind 11 A", chargers(11, 2), [11, 0]],
  ["ten cars behind 50 A", chargers(50, 10), [7, 7, 6, 6, 6, 6, 6, 6, 0, 0]],
  ["three cars behind 18 A", chargers(18, 3), [6, 6, 6]],
  ["two cars and an idle bay", chargers(32, [{}, {}, { max: 0 }]), [16, 16, 0]],
  ["three cars, one urgent", chargers(25, [urgent(1), urgent(1), urgent(10)]), [6, 6, 13]],
  ["three cars in strict order", chargers(16, [{ priority: 2 }, { priority: 1 }, {}]), [16, 0, 0]],
])("%s", (_, scenario, amps) => {
  expect(played(scenario).amps).toEqual(amps);
});

test("generated sites come to the setpoints of a run without a clock, on any graph and under loss", () => {
  for (let seed = 0; seed < 19; seed++) {
    const scenario = {
      ...randomSite(seed),
      network: { topology: ["ring", "star", "line", "expander"][seed % 4] },
    };
    const ideal = simulate(planOf(scenario)).agents.map(({ setpoint }) => Number(setpoint));
    const channel = { loss: 0.05, delayMs: [1, 10] };
    expect(played({ ...scenario, channel }).amps, `seed ${seed}`).toEqual(ideal);
  }
});

describe("turns", () => {
  test("two cars behind 11 A swap after each", () => {
    const { ampsAt } = played(chargers(11, 2), 3 * TURN_MS);
    expect([0.5, 1.5, 2.5].map((turns) => ampsAt(turns * TURN_MS))).toEqual([
      [11, 0],
      [0, 11],
      [11, 0],
    ]);
  });

  test.each([
    [10, 50],
    [7, 26],
  ])("%i cars behind %i A each get four fifths of an equal part in four hours", (cars, total) => {
    const { told } = played(chargers(total, cars), 4 * HOUR_MS);
    const parts = Array.from({ length: cars }, (_, i) => integral(told, 0, 4 * HOUR_MS, (amps) => amps[i]));
    expect(Math.min(...parts) / ((total * 4 * HOUR_MS) / cars)).toBeGreaterThan(0.8);
  });
});

describe("at a turn", () => {
  test("over links with delay, another car starts for each that stops", () => {
    for (let seed = 0; seed < 8; seed++) {
      const links = { seed, network: { topology: "line" }, channel: { delayMs: [1, 20] } };
      const { stops, ampsAt } = played(chargers(16, 3, { rotateMs: 120_000, ...links }), 10 * MINUTE_MS);
      expect(stops.length).toBeGreaterThan(3);
      expect(stops.map(([ms]) => ampsAt(ms + 3000).filter(Boolean).length)).toEqual(stops.map(() => 2));
    }
  });

  test("a car that needs two others' room gets it, though their turns end at different times", () => {
    const cars = [{}, {}, { max: 0 }, {}, { max: 0, minOn: 13 }];
    const events = [arrives(MINUTE_MS, 2), arrives(1_000_000, 4)];
    const { told } = played(chargers(16, cars, { events }), 6 * HOUR_MS);
    const onMs = cars.map((_, i) => integral(told, 0, 6 * HOUR_MS, (amps) => Number(amps[i] > 0)));
    expect(Math.min(...onMs)).toBeGreaterThan(HOUR_MS);
  });

  test("a device must have time to start", () => {
    const slow = (rest) => () => planOf(chargers(16, [{}, { followMs: 5000 }], rest));
    expect(slow({ rotateMs: 5000 })).toThrow(
      "agents[1].followMs: followMs (5000) is not below rotateMs (5000)",
    );
    for (const rotateMs of [0, 5001]) expect(slow({ rotateMs })).not.toThrow();
  });
});

test("weights are of shares, whatever a device's coefficient", () => {
  const agents = [
    { id: "a", max: 32, coefficient: 3 },
    { id: "b", max: 32 },
  ];
  const result = simulate(planOf({ version: 2, total: 30, agents }));
  expect([result.failures, result.agents.map(({ setpoint }) => Number(setpoint))]).toEqual([[], [5, 15]]);
});

describe("a car that arrives", () => {
  const slow = { max: 32, followMs: 5000 };
  const scenario = chargers(50, [slow, slow, { ...slow, max: 0 }], { events: [arrives(MINUTE_MS, 2, 32)] });

  test("waits until the others have followed, and no longer", () => {
    const { ampsAt } = played(scenario);
    expect([-1, 1000, 5000, 6000].map((ms) => ampsAt(MINUTE_MS + ms))).toEqual([
      [25, 25, 0],
      [17, 17, 0],
      [17, 17, 0],
      [17, 17, 16],
    ]);
  });

  test("starts within a second where devices follow at once", () => {
    const { ampsAt } = played(chargers(32, [{}, {}, { max: 0 }], { events: [arrives(MINUTE_MS, 2)] }));
    expect(ampsAt(MINUTE_MS + 1000)).toEqual([11, 11, 10]);
  });
});

test("a plug's bouncing contact stops each other car at most once in a rest", () => {
  const random = new Random(3);
  let atMs = MINUTE_MS;
  const events = Array.from({ length: 61 }, (_, i) => {
    atMs += random.integer(50, 1500);
    return arrives(atMs, 0, i % 2 ? 0 : 16);
  });
  const { stops } = played(chargers(18, [{ max: 0, priority: 1 }, {}, {}, {}], { events }));
  expect(atMs).toBeLessThan(2 * MINUTE_MS);
  expect(
    stops
      .filter(([, index]) => index > 0)
      .map(([, index]) => index)
      .sort(),
  ).toEqual([1, 2, 3]);
});

describe("a total that an operator lowers", () => {
  test.each([
    [24, 23, 1],
    [26, 24, 0],
    [24, 12, 2],
  ])("from %i to %i A stops %i of four cars", (from, total, count) => {
    const { stops, amps } = played(chargers(from, 4, { events: [{ atMs: MINUTE_MS, total }] }));
    expect([stops.length, sumOf(amps)]).toEqual([count, total]);
  });
});

describe("a board that dies", () => {
  const dies = (atMs) => ({ atMs, fault: "power-cut", agent: "c0", forMs: HOUR_MS });

  test("leaves the others all but its car's amps and an even part of what was spare", () => {
    const events = [dies(MINUTE_MS), arrives(3 * MINUTE_MS, 1, 32), arrives(3 * MINUTE_MS, 2, 32)];
    const { ampsAt } = played(chargers(46, [{}, { max: 0 }, { max: 0 }], { events }));
    expect(ampsAt(4 * MINUTE_MS)).toEqual([16, 10, 10]);
  });

  test("is paid nothing in the time before it is noticed", () => {
    const cars = [0, 32, 0, 0].map((max) => ({ max }));
    const events = [dies(MINUTE_MS), arrives(65_000, 1, 0), arrives(65_000, 3, 32)];
    const { ampsAt } = played(chargers(32, cars, { events, network: { topology: "ring" } }));
    expect(ampsAt(2 * MINUTE_MS)).toEqual([0, 0, 0, 32]);
  });

  test("costs nothing if it was idle in a full site, also after a blackout", () => {
    const events = [dies(MINUTE_MS), { atMs: 2 * MINUTE_MS, fault: "blackout", forMs: 1000 }];
    expect(played(chargers(30, [{ max: 0 }, {}, {}], { events })).ampsAt(3 * MINUTE_MS)).toEqual([0, 15, 15]);
  });
});

test("a real morning of 52 chargers behind 150 A, with cars that take 5 s to follow", (context) => {
  const morning = garageDay(sharedFile(context, "data/days/garage.csv"), 150, 2.5 * HOUR_MS);
  expect(morning.failures).toEqual([]);
  expect(morning.usedPart).toBeGreaterThan(0.97);
  expect(morning.onPart).toBeGreaterThan(0.95);
  expect(morning.stopsPerCarHour).toBeGreaterThan(0);
  expect(morning.stopsPerCarHour).toBeLessThan(2);
});

test("a board that hears late of a lower total is not at rest until it goes by that", () => {
  const events = [
    { atMs: 5000, fault: "cut-off", agent: "c1", forMs: 20_000 },
    { atMs: 6000, agent: "c1", min: 8, direct: true },
    { atMs: 10_000, total: 2 },
  ];
  const agents = ["c0", "c1"].map((id) => ({ id, max: 16, step: 1 }));
  expect(simulate(planOf({ version: 2, total: 16, agents, events })).setpointSum).toBe("2");
});

test("a board that boots into a site with more news than its links can carry gets going all the same", () => {
  const events = [{ atMs: 20_000, fault: "power-cut", agent: "c0", forMs: 1000 }];
  for (let second = 15; second < 45; second++)
    for (let i = 1; i < 20; i++) events.push(arrives(1000 * second + 50 * i, i, 15 + (second % 2)));
  const scenario = {
    ...chargers(200, Array(20).fill({ restMs: 0 })),
    channel: { delayMs: [100, 200] },
    events,
  };
  const { ampsAt } = played(scenario);
  expect(ampsAt(40_000)[0]).toBeGreaterThanOrEqual(6);
});
