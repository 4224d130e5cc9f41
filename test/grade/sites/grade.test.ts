import { describe, expect, test } from "vitest";
import { RANK, RESTING } from "../../../firmware/sites/offer.ts";
import { gradeChanged } from "../../../grade/grade-changed.ts";
import { devicesAt } from "../../../grade/sites/devices.ts";
import { costBound } from "../../../grade/sites/optimum.ts";
import { summaryOf } from "../../../report/terminal/run.ts";
import { simulate } from "../../../sim/run.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import { chargers, leastCosts, randomSite, urgent } from "../../support/fleets/sites.ts";

const run = (scenario) => simulate(planOf(scenario));

/** A site that ended at these setpoints. The agents at the places in `resting` rest. */
function endingAt(plan, setpointUnits, resting = []) {
  const { problem, totalUnits, site } = plan;
  const offers = site.offers.map((offer, i) => (resting.includes(i) ? offer.with(RANK, RESTING) : offer));
  const rest = { status: "settled", rounds: 0, sumErrorUnits: 0, traffic: {}, breaches: [] };
  return { ...rest, problem, totalUnits, shareUnits: plan.startUnits, setpointUnits, offers };
}

function graded(scenario, ...ending) {
  const plan = planOf(scenario);
  return gradeChanged(plan, endingAt(plan, ...ending));
}

test("a site's result has every key of any other", () => {
  const keysOf = (version) => {
    const result = run(chargers(32, [urgent(1), urgent(1)], { version }));
    const printed = JSON.parse(JSON.stringify(result));
    return [printed, printed.agents[0], printed.traffic].flatMap(Object.keys);
  };
  expect(keysOf(2)).toEqual(expect.arrayContaining(keysOf(1)));
});

describe("the optimum", () => {
  test("is that of a search through every setpoint, and the bound is never above it", () => {
    for (let seed = 0; seed < 76; seed++) {
      const scenario = randomSite(seed);
      const plan = planOf(scenario);
      const { optimalCost, agents, site, failures } = simulate(plan);
      const best = Math.min(...leastCosts(scenario));
      expect([optimalCost, site.optimum, failures]).toEqual([expect.closeTo(best, 6), "exact", []]);
      const optima = agents.map(({ optimum }) => optimum);
      expect(graded(scenario, optima).cost).toBeCloseTo(best, 6);
      const devices = devicesAt(plan, endingAt(plan, optima));
      expect(costBound({ devices, room: scenario.total }, 1)).toBeLessThanOrEqual(best + 1e-6);
    }
  });

  test("of generators meets the total", () => {
    const result = run(
      chargers(
        20,
        [1, 2].map((b) => ({ cost: { type: "quadratic", a: 0, b } })),
      ),
    );
    expect([result.optimalCost, ...result.agents.map(({ optimum }) => optimum)]).toEqual([26, 14, 6]);
  });

  test("is a close bound where the search is too large", () => {
    const agents = Array.from({ length: 60 }, (_, i) => ({ ...urgent(1 + i / 20), step: undefined }));
    const result = run(chargers(300, agents));
    expect(result).toMatchObject({ site: { optimum: "bound" }, error: null, failures: [] });
    expect(result.optimalCost / result.cost).toBeGreaterThanOrEqual(1);
    expect(result.optimalCost / result.cost).toBeLessThan(1.001);
    expect(summaryOf(result, {})).toMatch(/within .*% of the optimum, by a bound/);
  });

  test("is told where the boards' order misses it", () => {
    const fixed = (amps, b) => ({ minOn: amps, max: amps, cost: { type: "quadratic", a: 0, b } });
    const result = run(chargers(10, [fixed(6, -10), fixed(10, -9)]));
    expect(result).toMatchObject({ cost: -60, optimalCost: -90, failures: [] });
    expect(result.warnings).toEqual([expect.stringContaining("would do better by 33%")]);
  });
});

describe("a site fails", () => {
  const [first, second] = [{ priority: 1 }, {}];
  test.each([
    [
      chargers(11, 2),
      [0, 0],
      'The fleet leaves 11 A idle that its devices could take; "c0" could take more.',
    ],
    [chargers(32, 2), [15, 15], "leaves 2 A idle"],
    [chargers(22, 2), [16, 0], 'leaves 6 A idle that its devices could take; "c1"'],
    [chargers(12, 2), [12, 0], '"c1" is off, though it would fit.'],
    [chargers(20, [first, second]), [14, 6], '"c0" could take more, yet a lower priority is above its min.'],
    [
      chargers(21, [{}, { weight: 2 }]),
      [11, 10],
      'By their weights, "c1" gets too little and "c0" too much.',
    ],
    [
      chargers(24, [urgent(1), urgent(1)]),
      [9, 15],
      'By their costs, "c0" gets too little and "c1" too much.',
    ],
    [chargers(11, 2), [6, 5], '"c1" cannot take its setpoint of 5 A.'],
    [chargers(11, 2), [6, 6], "The setpoints are 1 A over the total."],
  ])("case %#, at %j", (scenario, setpoints, sentence) => {
    expect(graded(scenario, setpoints).failures).toEqual([expect.stringContaining(sentence)]);
  });

  test("but not for what nobody can take, or for a resting device's part", () => {
    expect(graded(chargers(21, [first, second]), [16, 0]).failures).toEqual([]);
    expect(graded(chargers(22, 3), [16, 0, 0], [1]).failures).toEqual([]);
    expect(graded(chargers(28, 3), [16, 0, 0], [1]).failures).toHaveLength(1);
  });
});

describe("gradient rounds", () => {
  test("in version 1 fail when rounding leaves usable amps idle, and point to the upgrade", () => {
    const { failures } = run(chargers(50, Array(10).fill(urgent(1)), { version: 1 }));
    expect(failures).toEqual([expect.stringMatching(/leaves 48 A idle .* "sumkeep upgrade"/)]);
  });

  test("pass when nobody could take what is left", () => {
    expect(run(chargers(14.5, [urgent(1), urgent(1)], { version: 1 })).failures).toEqual([]);
  });
});

describe("why", () => {
  const whys = ({ agents }) => agents.map(({ why }) => why);

  test.each([
    [chargers(11, [{}, {}, { max: 0 }, { minOn: 12 }]), ["waiting its turn", "idle", "no room"]],
    [chargers(11, 2, { rotateMs: 0 }), ["no room"]],
    [chargers(11, [urgent(2), urgent(2), urgent(1)]), ["waiting its turn", "no room"]],
    [chargers(22, [{ priority: 1 }, {}, { min: 6 }]), ["lower priority", "lower priority"]],
  ])("names each reason in case %#", (scenario, reasons) => {
    expect(whys(run(scenario))).toEqual([undefined, ...reasons]);
  });

  test("tells of a rest", () => {
    expect(whys(graded(chargers(12, 2), [12, 0], [1]))).toEqual([undefined, "resting"]);
  });

  test("stands in the terminal's table, and is counted where that is cut short", () => {
    const text = summaryOf(run(chargers(50, 30)), {});
    expect(text).toMatch(/^\s*c8 +0 +waiting its turn$/m);
    expect(text).toContain("and 6 more agents (6 waiting its turn)");
  });
});
