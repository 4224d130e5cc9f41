import { describe, expect, test } from "vitest";
import { CURVE, MAX, MIN, RANK, RESTING } from "../../../firmware/sites/offer.ts";
import { sum } from "../../../plan/numerics/aggregates.ts";
import { simulate } from "../../../sim/run.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import { chargers, leastCosts, urgent } from "../../support/fleets/sites.ts";

const setpointsOf = (scenario) => simulate(planOf(scenario)).agents.map(({ setpoint }) => Number(setpoint));
const stepless = { step: undefined, minOn: undefined };

describe("a fleet is a site", () => {
  test.each([
    ["without costs", chargers(9, [stepless, stepless]), true],
    ["with a step", chargers(9, [{ ...urgent(1), minOn: undefined }]), true],
    [
      "with priorities",
      chargers(
        9,
        [0, 1].map((priority) => ({ ...urgent(1), ...stepless, priority })),
      ),
      true,
    ],
    ["but not with costs alone", chargers(9, [{ ...urgent(1), ...stepless }]), false],
    ["nor in version 1", chargers(9, [urgent(1)], { version: 1 }), false],
  ])("%s", (_, scenario, isSite) => {
    const { site, warnings } = planOf(scenario);
    expect([Boolean(site), warnings]).toEqual([isSite, []]);
  });

  test.each([
    ["it has 201 agents", chargers(1500, Array(201).fill(urgent(1)))],
    ["it names protocol.law", chargers(20, [urgent(1), urgent(2)], { protocol: { law: "link" } })],
    ['"c1" has no min', chargers(20, [urgent(1), { ...urgent(1), min: undefined, minOn: undefined }])],
  ])("unless %s, and then it warns", (cause, scenario) => {
    const { site, warnings } = planOf(scenario);
    expect(site).toBeUndefined();
    expect(warnings.join()).toContain(`this fleet runs gradient rounds, since ${cause}.`);
  });

  test("above 200 agents, weights are kept by gradient rounds", () => {
    const agents = Array.from({ length: 201 }, (_, i) => ({ ...stepless, weight: i ? 1 : 3 }));
    const [first, second] = setpointsOf(chargers(406, agents));
    expect([first, second]).toEqual([expect.closeTo(6, 0.5), expect.closeTo(2, 0.5)]);
  });
});

test.each([
  [
    "minOn above max",
    chargers(9, [{}, { max: 5 }]),
    /agents\[1\].*minOn \(6\) leaves no setpoint up to max \(5\)/,
  ],
  ["a weight of 0", chargers(9, [{}, { weight: 0 }]), /agents\[1\].*weight/],
  ["costs on some agents only", chargers(9, [urgent(1), {}]), /agents\[1\].*cost is missing for "c1"/],
  ["a total below the mins", chargers(9, [{ min: 6 }, { min: 6 }]), /below the sum of the minimums \(12\)/],
  [
    "a step that would overflow",
    chargers(9, [{ step: "0.00000000000001" }]),
    /agents\[0\].*step .* too fine/,
  ],
  [
    "a resolution that misses a step",
    chargers(9, [{ step: 0.5 }], { resolution: 1 }),
    /coarser would miss a step/,
  ],
  [
    "priorities above 200 agents",
    chargers(9, [...Array(200).fill({}), { priority: 1 }]),
    /agents\[200\].*priority \(1\) cannot be kept: .* 201 agents/,
  ],
])("refuses %s", (_, scenario, message) => {
  expect(() => planOf(scenario)).toThrow(message);
});

test.each([
  ["whole amps", chargers(50, 10), 0],
  ["a typed total", chargers(49.75, 10), 2],
  ["an event's max", chargers(50, 10, { events: [{ atMs: 1, agent: "c0", max: 7.5 }] }), 1],
  ["a device with no step", chargers(50, [stepless, ...Array(9).fill({})]), 3],
])("the resolution suits %s", (_, scenario, decimals) => {
  expect(planOf(scenario).scale.decimals).toBe(decimals);
});

test("the boards hold all of a total that is more than the devices can take", () => {
  const { startUnits, totalUnits } = planOf(chargers(55, [{ start: 16 }, {}, { max: 0 }]));
  expect([sum(startUnits), totalUnits]).toEqual([55, 55]);
});

test("an agent without a max takes what is left, and a coefficient counts", () => {
  expect(setpointsOf(chargers(100, [{ max: undefined }, { coefficient: 3, max: 7 }]))).toEqual([79, 7]);
});

test("the plan's id tells priorities and weights apart", () => {
  const ids = [{}, { priority: 1 }, { weight: 2 }].map((own) => planOf(chargers(9, [own, {}])).fleet.planId);
  expect(new Set(ids).size).toBe(3);
});

describe("a changed offer", () => {
  const { site } = planOf(chargers(20, [{ ...urgent(1), step: 2 }, urgent(2)]));
  const resting = site.offers[0].with(RANK, RESTING);

  test.each([
    [{ max: "11.5" }, [0, 10]],
    [{ max: "5" }, [0, 0]],
    [{ min: "1" }, [6, 16]],
    [{ min: "7", max: "7" }, [8, 8]],
  ])("has limits that the device can take after %o", (change, [min, max]) => {
    expect(site.offerAfter(0, resting, change)).toEqual(resting.with(MIN, min).with(MAX, max));
  });

  test("has the curve of its new cost", () => {
    const offer = site.offerAfter(0, resting, { cost: { ...urgent(2).cost, c: 0 } });
    expect(offer).toEqual([...resting.slice(0, CURVE), ...site.offers[1].slice(CURVE)]);
  });
});

test.each([
  [
    "log",
    (i) => ({ type: "log", weight: 1 + i, offset: 0.5 }),
    (cost, x) => -cost.weight * Math.log(x + 0.5),
  ],
  [
    "quartic",
    (i) => ({ type: "quartic", weight: 1 + i, center: 33 }),
    (cost, x) => cost.weight * (x - 33) ** 4,
  ],
  [
    "piecewise",
    (i) => ({
      type: "piecewise",
      points: [
        [0, 0],
        [8 + i, -5 * (8 + i)],
        [32, -5 * (8 + i) - (24 - i) * i],
      ],
    }),
    ({ points: [, [kink, at], [end, last]] }, x) =>
      x < kink ? -5 * x : at + ((last - at) * (x - kink)) / (end - kink),
  ],
])("the knots of a %s cost lose under a thousandth of the gain", (_, costFor, valueAt) => {
  const agents = [0, 1, 2, 3].map((i) => ({ cost: costFor(i), minOn: undefined, max: 32 }));
  const costAt = (agent, amps) => valueAt(agent.cost, amps);
  for (const total of [9, 30, 71, 120]) {
    const scenario = chargers(total, agents);
    const least = leastCosts(scenario, costAt);
    const cost = sum(setpointsOf(scenario).map((amps, i) => costAt(agents[i], amps)));
    expect((cost - least[total]) / (least[0] - least[total])).toBeLessThan(0.001);
  }
});
