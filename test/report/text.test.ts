import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { apart, bytes, columnDecimals, cut, figure, fixed } from "../../report/numbers.ts";
import { forecastText } from "../../report/terminal/forecast.ts";
import { summaryOf } from "../../report/terminal/run.ts";
import { shortened, widthOf } from "../../report/text.ts";
import { HOSTILE_IDS, idsFor, RUNS, runOf } from "./runs.ts";

const summary = (options) => summaryOf(runOf(options).result, { color: false });
const CONTROL = /(?!\n)[\p{Cc}\p{Bidi_Control}]/u;

describe("figures", () => {
  test.each([
    [figure(-0), "0"],
    [figure(0.10825, 3), "0.108"],
    [figure(1234567.8), "1,234,568"],
    [figure(-1.23456e-9), "-1.235e-9"],
    [figure(2e40), "2e40"],
    [fixed(-0.0001, 2), "0.00"],
    [fixed("9007199254740993.125", 2), "9,007,199,254,740,993.13"],
    [cut("17772.999999", 7), "17,772.99"],
    [cut("-0.1234", 2), "-0.13"],
    [cut("123456789.5", 7), "123,456,789"],
    [bytes(999_900), "1 MB"],
  ])("%s reads %s", (shown, wanted) => expect(shown).toBe(wanted));

  test("a column has the decimals that its amounts need", () => {
    const columns = [["16", "6", "0"], ["46.91234"], ["1200.12345", "0.5"], ["0.00012345"], []];
    expect(columns.map(columnDecimals)).toEqual([0, 2, 3, 7, 0]);
  });

  test("an error just above ε does not look equal to it", () => {
    expect(apart(0.10804, 0.108)).toEqual(["0.10804", "0.108"]);
  });
});

describe("users' text", () => {
  test("is measured in a terminal's columns", () => {
    expect(["abc", "充電器", "e\u0301", "👩‍👩‍👧", "한글", "ｱｲ", "⚠️"].map(widthOf)).toEqual([
      3, 6, 1, 2, 4, 2, 2,
    ]);
  });

  test("is shortened to fit, whatever it holds", () => {
    const fits = fc.property(fc.string({ unit: "binary", maxLength: 300, size: "max" }), (text) => {
      expect(widthOf(shortened(text, 12))).toBeLessThanOrEqual(12);
      expect(shortened(text, 12)).not.toMatch(CONTROL);
    });
    fc.assert(fits, { seed: 1 });
    expect(shortened("garage-north-charger-17", 12)).toBe("garage…er-17");
  });
});

describe("the summary", () => {
  test("gives the verdict, who gets what, and what it took", () => {
    const agents = [
      { id: "充電器", share: "16.0004", setpoint: "16", optimum: 16, at: "max" },
      { id: "van", share: "7.12345", setpoint: "7.12345", optimum: 7.13 },
    ];
    expect(
      summary({ result: { agents, total: "23.12385", setpointSum: "23.12345", warnings: ["Look."] } }),
    ).toBe(
      [
        "Safe and settled. 2 agents split 23.12385 A.",
        "",
        "  agent   setpoint  optimum",
        "  充電器     16.00    16.00  at max",
        "  van         7.12     7.13",
        "",
        "  Safety     kept, the setpoints are within the total",
        "  Setpoints  23.12345 A, 0.0004 under the total",
        "  Cost       1,000.02, 0.002% above the optimum of 1,000",
        "  Error      0.018 A, within ε = 0.108",
        "  Took       60 rounds, until all was at rest",
        "",
        "  Sum         kept exactly, the shares add up to 23.12385 A",
        "  Price       2.5, against 2.4871 at the optimum",
        "  Gradient    10 bits, q = 0.125, none clipped",
        "  Bits spent  600, per link and direction",
        "  Traffic     1,440 frames, 110 kB over MQTT, then 600 kB an hour",
        "",
        "Warning: Look.",
        "",
      ].join("\n"),
    );
  });

  test("counts the agents that it leaves out", () => {
    const { result } = runOf({ ids: idsFor(171) });
    result.agents[0].at = result.agents[170].at = "max";
    const text = summaryOf(result, { color: false });
    expect(text.match(/^ {2}a\d+/gm)).toHaveLength(24);
    expect(text).toContain("and 147 more agents (1 at max)");
  });

  test("claims neither ε nor rest at a limit for a fleet that has not settled", () => {
    const { result } = runOf({ result: { status: "diverged", error: 3281, epsilon: 6903 } });
    result.agents[0].at = "min";
    expect(summaryOf(result, { color: false })).not.toMatch(/within ε|at min/);
  });

  test("keeps the decimals of shares and optima where setpoints are whole", () => {
    const agents = [{ id: "van", share: "6.53", setpoint: "6", optimum: 6.531 }];
    expect(summary({ result: { agents } })).toMatch(/van +6\.00 +6\.53 +6\.53\n/);
  });

  test.each([
    [{ epsilon: null }, "no ε holds"],
    [{ error: 0.2 }, "0.2 A, above ε = 0.108"],
    [{ maxSumError: "0.001" }, "not kept, off by up to 0.001 A"],
    [{ setpointSum: "46.5" }, "0.5 over the total"],
    [{ safe: true, failures: ["Too far."], elapsedMs: 9 }, /Safety +kept, the setpoints never passed/],
    [{ safe: false, failures: ["Over."] }, /Safety +not shown/],
    [{ clipped: true }, "some clipped"],
    [{ optimalCost: 0, cost: 0.5 }, "0.5 above the optimum of 0"],
    [{ status: "round-limit" }, "Not settled after 60 rounds."],
    [{ failures: ["Too far."] }, /^Failed, though it settled.*\nFailure: Too far\./],
  ])("reports %j", (result, wanted) => expect(summary({ result })).toMatch(wanted));

  test.each(Object.keys(RUNS))("of %s has no control character but its own colors", (name) => {
    const { result } = RUNS[name]();
    const [plain, colored] = [false, true].map((color) => summaryOf(result, { color }));
    expect(plain).not.toMatch(CONTROL);
    expect(plain).not.toContain("NaN");
    expect(colored).not.toBe(plain);
    expect(colored.replace(/\p{Cc}\[[\d;]+m/gu, "")).toBe(plain);
  });
});

describe("the forecast", () => {
  const forecast = {
    agents: 12,
    links: 12,
    topology: "ring",
    total: "563",
    resolution: "0.001",
    law: "link",
    map: "uniform",
    limits: "hard",
    u: 1,
    v: 1,
    sector: [0, 2],
    paperStep: 0.0335,
    paperRate: 0.99776,
    paperEpsilon: 0.108,
    safeStep: 0.25,
    q: 0.125,
    bits: 10,
    range: [-64, 64],
    frameBytes: 2,
    step: 0.1,
    largestStep: 0.16,
    momentum: 0,
    lambda2: 0.267949,
    lambdaN: 4,
    epsilon: 0.10825,
    rounds: 1234,
    topic: "sumkeep/cpu",
    warnings: [],
  };
  const text = (changes) => forecastText({ ...forecast, ...changes }, { color: false });

  test("says what to expect", () => {
    expect(text()).toMatch(/^Expect about 1,200 rounds, and an error within ε = 0\.108\./);
    expect(text()).toContain("10 bits, q = 0.125, from -64 to 64");
    expect(text()).toContain("0.1 to 0.16, no momentum");
    expect(text()).toContain("u = 1, v = 1, h(z)/z from 0 to 2, safe step under 0.25");
    expect(text()).toContain("step up to 0.0335, rate 1 − 0.00224 at best, ε = 0.108");
    expect(text({ epsilon: null })).toContain("No ε holds");
  });

  test("lets no control character through", () => {
    expect(text({ unit: HOSTILE_IDS[2], topic: HOSTILE_IDS[2], warnings: HOSTILE_IDS })).not.toMatch(CONTROL);
  });
});
