import { describe, expect, test } from "vitest";
import { sum } from "../../../plan/numerics/aggregates.ts";
import { CentralSite, chargers, urgent } from "../../support/fleets/sites.ts";

const MINUTE_MS = 60_000;
const TURN_MS = 15 * MINUTE_MS;
const siteOf = (...given) => new CentralSite(chargers(...given));

/** The least time between two of the stops. */
function shortestGapMs(stops) {
  return Math.min(...stops.slice(1).map(({ ms }, i) => ms - stops[i].ms));
}

describe("equals", () => {
  test("two behind 11 A swap at the end of each turn", () => {
    const site = siteOf(11, 2);
    expect(site.wait(TURN_MS - 1).setpoints).toEqual([11, 0]);
    expect(site.wait(1).setpoints).toEqual([0, 11]);
    expect(site.wait(TURN_MS).setpoints).toEqual([11, 0]);
  });

  test.each([
    ["without costs", {}],
    ["with costs", urgent(0.3)],
  ])("ten behind 50 A %s each sit out one turn in five", (_, car) => {
    const site = siteOf(50, Array(10).fill(car));
    const out = Array.from({ length: 5 }, () => {
      expect(sum(site.setpoints)).toBe(50);
      const off = site.setpoints.flatMap((amps, i) => (amps ? [] : i));
      site.wait(TURN_MS);
      return off;
    });
    expect(out.flat().sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(site.stops).toHaveLength(10);
  });

  test("seven behind 26 A each get 80% of an equal part in four hours", () => {
    const { given } = siteOf(26, 7).wait(16 * TURN_MS);
    expect(Math.min(...given) / ((26 * 16 * TURN_MS) / 7)).toBeGreaterThan(0.8);
  });

  test("take turns though their maxes differ", () => {
    const { cost } = urgent(0.37);
    expect(siteOf(11, [{ cost }, { cost, max: 13 }]).wait(TURN_MS).setpoints).toEqual([0, 11]);
  });

  test.each([
    ["all fit", [18, 3]],
    ["rotateMs is 0", [11, 2, { rotateMs: 0 }]],
    ["the one that waits has a lower priority", [11, [{ priority: 1 }, {}]]],
    ["the one that waits gains less", [11, [urgent(2), urgent(1)]]],
    ["the one that waits could never start", [11, [{}, { minOn: 12 }]]],
  ])("nobody stops when %s", (_, given) => {
    expect(siteOf(...given).wait(8 * TURN_MS).stops).toEqual([]);
  });
});

describe("a car that arrives", () => {
  test("starts at once if there is room", () => {
    expect(siteOf(18, [{}, {}, { max: 0 }]).setMax(2, 16).setpoints).toEqual([6, 6, 6]);
  });

  test("otherwise waits a turn, and replaces the one that has run longest", () => {
    const site = siteOf(12, [{ max: 0 }, {}, { max: 0 }]);
    site.wait(MINUTE_MS).setMax(2, 16).wait(TURN_MS).setMax(0, 16);
    expect(site.wait(TURN_MS - 1).running).toEqual([1, 2]);
    expect(site.wait(1).running).toEqual([0, 2]);
  });

  test("takes the place of one that leaves, ahead of a later one", () => {
    const site = siteOf(6, [{}, { max: 0 }, { max: 0 }]);
    expect(site.setMax(2, 16).setMax(1, 16).setMax(0, 0).running).toEqual([2]);
  });
});

describe("stops", () => {
  test("a small drop stops only those that must, the longest running first", () => {
    const site = siteOf(19, [{ max: 0 }, {}, { max: 0 }]);
    site.setMax(0, 16).setMax(2, 16);
    expect(site.setTotal(18).setpoints).toEqual([6, 6, 6]);
    expect(site.setTotal(17).setpoints).toEqual([9, 0, 8]);
  });

  test("a stopped car rests, even if it is plugged in again, and the others use its part", () => {
    const site = siteOf(12, 2).setTotal(11).setTotal(12).setMax(1, 0).setMax(1, 16);
    expect(site.wait(MINUTE_MS - 1).setpoints).toEqual([12, 0]);
    expect(site.wait(1).setpoints).toEqual([6, 6]);
  });

  test("a car that stopped by itself needs no rest", () => {
    expect(siteOf(12, 2).setMax(1, 0).setMax(1, 16).setpoints).toEqual([6, 6]);
  });

  test.each([
    ["an equal's", {}],
    ["a higher priority's", { priority: 1 }],
  ])("when %s plug bounces, the others stop at most once each in restMs", (_, car) => {
    const site = siteOf(26, [car, {}, {}, {}, {}, {}]);
    for (let i = 0; i < 300; i++) site.setMax(0, i % 2 ? 16 : 0).wait(700);
    for (const index of [1, 2, 3, 4, 5]) {
      expect(shortestGapMs(site.stops.filter((stop) => stop.index === index))).toBeGreaterThanOrEqual(
        MINUTE_MS,
      );
    }
  });

  test.each([
    [3, 18],
    [10, 48],
    [3, 6],
  ])("%i cars under a total that hovers at %i A make one stop in restMs, all together", (cars, edge) => {
    const site = siteOf(edge, cars);
    for (let i = 0; i < 300; i++) site.setTotal(edge - (i % 2)).wait(2000);
    expect(site.stops.length).toBeGreaterThan(5);
    expect(shortestGapMs(site.stops)).toBeGreaterThanOrEqual(MINUTE_MS);
  });
});
