/** Fleets that follow a meter, through whole agents on a simulated clock. */
import { describe, expect, test } from "vitest";
import { Random } from "../../../plan/numerics/random.ts";
import { Fleet } from "../../../sim/clocked/v2/fleet.ts";
import { planOf, setpointsOf } from "../../support/fleets/fleets.ts";
import { behindMains, houseDay, play, sumOf } from "../../support/fleets/site-days.ts";
import { chargers } from "../../support/fleets/sites.ts";
import { sharedFile } from "../../support/shared.ts";

const [MINUTE_MS, HOUR_MS] = [60_000, 3_600_000];
/** A record every 10 s, at which a board's flash lasts ten years. */
const RECORDS_AN_HOUR = 360;

const metered = (total, cars, events, meter = {}) =>
  chargers(total, cars, { meter: { topic: "mains", ...meter }, events });

function played(scenario, endMs = 0) {
  const day = play(scenario, endMs);
  expect(day.result.failures).toEqual([]);
  return day;
}

describe("a reading", () => {
  test.each([
    ["55", {}, 55, [16, 16, 16]],
    ["1e9", {}, 63, [16, 16, 16]],
    ["-3", {}, 0, [0, 0, 0]],
    ["1.6e1", {}, 16, [8, 8, 0]],
    ['"18"', {}, 18, [6, 6, 6]],
    ['{"ENERGY":{"Current":41.2}}', { path: "ENERGY.Current", scale: -1, offset: 63 }, 21, [7, 7, 7]],
  ])("of %s is followed", (payload, fields, totalUnits, amps) => {
    const fleet = new Fleet(planOf(metered(63, 3, [], fields)), {
      read: () => ({ payloads: [payload], totalUnits }),
    });
    fleet.boot();
    fleet.runFor(10_000);
    expect([setpointsOf(fleet), fleet.breaches]).toEqual([amps, []]);
  });

  test("below the mins leaves all at their min, and the run says so", () => {
    const { result, ampsAt } = play(
      metered(32, [{ min: 6 }, { min: 6 }, {}], [{ atMs: MINUTE_MS, total: 4 }]),
    );
    expect(ampsAt(MINUTE_MS + 2000)).toEqual([6, 6, 0]);
    expect(result.failures).toEqual([
      "At 60000 ms: The meter leaves 4 A, and the mins alone are 12 A.",
      "The mins add up to 12 A, above the total of 4 A, so there is no optimum. Lower a min, or raise the total.",
    ]);
  });

  test.each([
    [18, 17, 1],
    [20, 18, 0],
    [18, 6, 2],
  ])("that falls from %i to %i A stops %i of three cars, within 2 s", (from, total, count) => {
    const { stops, ampsAt } = played(metered(from, 3, [{ atMs: MINUTE_MS, total }]));
    expect([stops.length, sumOf(ampsAt(MINUTE_MS + 2000))]).toEqual([count, total]);
  });

  test("that falls is followed with the first board dead", () => {
    const events = [
      { atMs: MINUTE_MS, fault: "power-cut", agent: "c0", forMs: HOUR_MS },
      { atMs: 2 * MINUTE_MS, total: 24 },
    ];
    const { ampsAt } = played(metered(36, 3, events));
    expect([ampsAt(2 * MINUTE_MS - 1), ampsAt(2 * MINUTE_MS + 2000)]).toEqual([
      [0, 12, 12],
      [0, 8, 8],
    ]);
  });

  test.each([1000, 2000, 7000, 20_000])(
    "that crosses the edge for one more car every %i ms makes one stop in a rest",
    (gapMs) => {
      const events = Array.from({ length: (10 * MINUTE_MS) / gapMs }, (_, i) => ({
        atMs: MINUTE_MS + i * gapMs,
        total: 17 + (i % 2),
      }));
      const times = played(metered(18, 3, events)).stops.map(([ms]) => ms);
      expect(times.length).toBeGreaterThan(0);
      expect(times.filter((ms, i) => ms - times[i - 1] < MINUTE_MS)).toEqual([]);
    },
  );
});

describe("a board falls back within the timeout", () => {
  const meter = { timeoutMs: 10_000, fallback: 18 };

  test("when the meter is silent, and follows it again afterwards", () => {
    const { ampsAt } = played(
      metered(36, 3, [{ atMs: 60_500, fault: "meter-silent", forMs: MINUTE_MS }], meter),
    );
    expect([68_999, 70_000, Infinity].map((ms) => ampsAt(ms).join())).toEqual([
      "12,12,12",
      "6,6,6",
      "12,12,12",
    ]);
  });

  test("and stops only the cars that must stop", () => {
    const silence = [{ atMs: 60_500, fault: "meter-silent", forMs: MINUTE_MS }];
    const { stops, ampsAt } = played(metered(32, 3, silence, { timeoutMs: 5000, fallback: 16 }));
    expect([stops.length, sumOf(ampsAt(65_000))]).toEqual([1, 16]);
  });

  test("when it alone has no broker", () => {
    const { ampsAt } = played(
      metered(36, 3, [{ atMs: 60_500, fault: "cut-off", agent: "c1", forMs: MINUTE_MS }], meter),
    );
    expect([68_999, 70_000, 110_000].map((ms) => ampsAt(ms).join())).toEqual([
      "12,12,12",
      "12,6,12",
      "12,6,12",
    ]);
  });
});

test.each([
  ["cars", chargers(32, 3).agents],
  [
    "servers",
    [1, 2, 3].map((a) => ({ id: `s${a}`, min: 0, max: 16, cost: { type: "quadratic", a, b: -32 * a } })),
  ],
])("%s under a reading that jumps every second write no more than the flash bears", (_, agents) => {
  const random = new Random(5);
  const events = Array.from({ length: 1200 }, (_, i) => ({ atMs: 1000 * i, total: random.integer(12, 32) }));
  const { records } = played({ ...metered(32, 3, events), agents });
  // A board may be 110 records ahead of the pace.
  expect(Math.max(...records)).toBeLessThanOrEqual(RECORDS_AN_HOUR / 3 + 110);
});

describe("with its flash at the ceiling, a site", () => {
  const swinging = (totals, gapMs) =>
    Array.from({ length: HOUR_MS / 2 / gapMs }, (_, i) => ({
      atMs: 10_000 + i * gapMs,
      total: totals[i % totals.length],
    }));

  test.each([[[18, 20]], [[18, 26]]])("stops no car under readings of %j, where all fit", (totals) => {
    const { stops, records } = played(metered(32, 3, swinging(totals, 7000)));
    expect(Math.max(...records)).toBeGreaterThan(RECORDS_AN_HOUR / 2);
    expect(stops).toEqual([]);
  });

  test("lets a car rest that was stopped for want of a payment", () => {
    const random = new Random(1);
    const totals = Array.from({ length: 300 }, () => random.integer(13, 32));
    const { stops, told } = played(metered(32, [{ max: 32 }, { max: 7 }, {}], swinging(totals, 6000)));
    const rests = stops.map(([stoppedMs, index]) => {
      const [startedMs] = told.find(([ms, i, amps]) => ms > stoppedMs && i === index && amps) ?? [Infinity];
      return startedMs - stoppedMs;
    });
    expect(rests.length).toBeGreaterThan(10);
    expect(Math.min(...rests)).toBeGreaterThanOrEqual(MINUTE_MS);
  });
});

test("a board that boots between two readings does not undo what the others pay", () => {
  const events = [
    { atMs: 8000, fault: "power-cut", agent: "c0", forMs: 100 },
    { atMs: 8050, fault: "meter-silent", forMs: 50_000 },
  ];
  const { records } = played(metered(27, [{ max: 10, priority: 2 }, {}, {}], events));
  expect(Math.max(...records)).toBeLessThan(10);
});

describe("three chargers take what a real house leaves", () => {
  test.for([32, 20])("of %i A", (fuse, context) => {
    const day = houseDay(sharedFile(context, "data/days/house.csv"), fuse);
    expect([day.failures, day.secondsOver]).toEqual([[], 0]);
    expect(day.usedPart).toBeGreaterThan(0.98);
    expect(day.stops).toBeLessThanOrEqual(1.25 * day.forcedStops);
    expect(day.mostRecords).toBeLessThan(24 * RECORDS_AN_HOUR);
  });

  test("with the first board dead for the evening", (context) => {
    const faults = [{ atMs: 18 * HOUR_MS, fault: "power-cut", agent: "c0", forMs: 5 * HOUR_MS }];
    const day = houseDay(sharedFile(context, "data/days/house.csv"), 20, { faults });
    expect([day.failures, day.secondsOver]).toEqual([[], 0]);
  });
});

describe("behind a mains meter that sees slow cars too, a steady house", () => {
  test.each([
    ["oscillates without their own draw", { withOwnDraw: false }, false],
    ["is steady with it", { withOwnDraw: true }, true],
    ["oscillates if that comes 2 s late", { withOwnDraw: true, lagMs: 2000 }, false],
    [
      "is steady then with the reactMs that is advised",
      { withOwnDraw: true, lagMs: 2000, reactMs: 8000 },
      true,
    ],
    ["and with a lag of 10 s", { withOwnDraw: true, lagMs: 10_000, reactMs: 24_000 }, true],
  ])("%s", (_, wiring, isSteady) => {
    const { stops, usedPart, breaches } = behindMains(32, () => 5, HOUR_MS / 2, wiring);
    expect([stops === 0, usedPart > 0.95, breaches]).toEqual([isSteady, isSteady, []]);
  });

  test("is planned with a warning where the readings can be apart", () => {
    const warningsOf = (meter) => planOf(metered(32, 3, [], meter)).warnings.join();
    expect(warningsOf({ add: [{ topic: "cars" }] })).toContain("Give reactMs");
    expect(warningsOf({ add: [{ topic: "cars" }], reactMs: 8000 })).toBe("");
    expect(warningsOf({ path: "all", add: [{ topic: "mains", path: "cars" }] })).toBe("");
  });
});
