import { expect, test } from "vitest";
import { MeterWatch } from "../../../gateway/audit/meter-watch.ts";
import { RecentPeak } from "../../../gateway/audit/recent-peak.ts";
import { METER, reading } from "./by-hand.ts";

const TWO = { ...METER, readings: [METER.readings[0], METER.readings[0]] };
const RETAINED = { retained: true };

/** Reports lag by 3 s, and devices by 5 s more. The meter's timeout is 10 s, and its fallback 45. */
function watching(readings, settings = METER) {
  const watch = new MeterWatch(settings, 3000, 5000, 0);
  for (const one of readings) watch.hear(one);
  return watch;
}

test.each([
  ["totalUnits", 20_000],
  ["lateUnits", 23_000],
  ["drawnUnits", 28_000],
  ["deafUnits", 33_000],
])("%s falls at %d ms, after a reading that fell at 20 s", (name, fallsMs) => {
  const readings = [
    reading(15_000, 90),
    ...[20_000, fallsMs - 5000, fallsMs - 1]
      .filter((atMs) => atMs >= 20_000)
      .map((atMs) => reading(atMs, 60)),
  ];
  expect(watching(readings)[name](fallsMs)).toBe(60);
  if (fallsMs > 20_000) expect(watching(readings)[name](fallsMs - 1)).toBe(90);
});

test("a reading that has run out still counts for the lag, whether or not another comes", () => {
  for (const later of [[], [reading(12_000, 30)]]) {
    const watch = watching([reading(0, 90), ...later]);
    expect([12_999, 13_000].map((nowMs) => watch.lateUnits(nowMs))).toEqual([90, 45]);
  }
});

test("the fallback counts only where it held, but always for a board that may be deaf", () => {
  const watch = watching([0, 9000, 18_000].map((atMs) => reading(atMs, 30)));
  expect([watch.lateUnits(18_000), watch.deafUnits(18_000)]).toEqual([30, 45]);
});

test("nothing is held against a deaf board until the gateway has listened for long enough", () => {
  const watch = watching([]);
  watch.restart(1000);
  expect([13_999, 14_000].map((nowMs) => watch.deafUnits(nowMs))).toEqual([Infinity, 45]);
});

test("the meter is heard while its oldest reading is younger than the timeout", () => {
  const readings = [reading(1000, 30), reading(4000, 30, { place: 1 })];
  const watch = watching(readings, TWO);
  expect([watch.isHeard(10_999), watch.isHeard(11_000), watch.silentMs(6000)]).toEqual([true, false, 5000]);
  expect(watching(readings.slice(1), TWO).silentMs(6000)).toBeUndefined();
});

test("a payload without a number is remembered until its own topic gives one", () => {
  const heard = [reading(0, "off"), reading(1, 30, { place: 1 }), reading(2, 30)];
  expect([2, 3].map((count) => watching(heard.slice(0, count), TWO).unreadable)).toEqual([
    heard[0],
    undefined,
  ]);
});

test("a recap holds the last reading, and the last retained one since", () => {
  const heard = [
    reading(0, 90),
    reading(1, 80),
    reading(2, 70, RETAINED),
    reading(3, 60, RETAINED),
    reading(4, "off"),
  ];
  expect(watching(heard, TWO).recap()).toEqual([heard[1], heard[3]]);
});

test("a peak is the highest value that ended after a time, and one that is outdone or forgotten takes no room", () => {
  const peak = new RecentPeak();
  for (const [value, untilMs] of [
    [9, 10],
    [99, 9],
    [5, 20],
    [7, 30],
    [7, 40],
    [99, 39],
    [3, 40],
  ])
    peak.add(value, untilMs);
  expect([9, 10, 39, 40].map((fromMs) => peak.since(fromMs))).toEqual([9, 7, 7, -Infinity]);
  const sizes = [10, 11, 99].map((beforeMs) => {
    peak.forget(beforeMs);
    return peak.ended.length;
  });
  expect(sizes).toEqual([3, 2, 0]);
});
