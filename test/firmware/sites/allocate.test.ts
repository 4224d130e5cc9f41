import { execFileSync } from "node:child_process";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { shortenFields, shrink } from "../../../deploy/minify/shrink.ts";
import { allocate } from "../../../firmware/sites/allocate.ts";
import { sum } from "../../../plan/numerics/aggregates.ts";
import { Random } from "../../../plan/numerics/random.ts";
import { root } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import {
  chargers,
  choicesOf,
  lostPart,
  quadraticAt,
  randomSite,
  urgent,
} from "../../support/fleets/sites.ts";

function setpointsOf(scenario) {
  const { site, totalUnits, scale } = planOf(scenario);
  return allocate(site.offers, totalUnits).map((units) => units / 10 ** scale.decimals);
}
const line = (slope) => ({ cost: { type: "quadratic", a: 0, b: slope } });
const stepless = { step: undefined, minOn: undefined };
const EIGHT_ON = [7, 7, 6, 6, 6, 6, 6, 6, 0, 0];

test.each([
  ["two cars behind 11 A", 11, 2, [11, 0]],
  ["ten cars behind 50 A", 50, 10, EIGHT_ON],
  ["ten cars with equal costs", 50, Array(10).fill(urgent(1)), EIGHT_ON],
  ["ten cars with equal linear costs", 50, Array(10).fill(line(-1)), EIGHT_ON],
  ["three cars that just fit", 18, 3, [6, 6, 6]],
  ["an idle bay", 32, [{}, {}, { max: 0 }], [16, 16, 0]],
  ["more than all can take", 55, 3, [16, 16, 16]],
  ["less than any can take", 5, 3, [0, 0, 0]],
  ["an urgent car", 25, [urgent(1), urgent(1), urgent(10)], [6, 6, 13]],
  ["a car too urgent to share", 13, [urgent(1), urgent(100)], [0, 13]],
  ["strict priorities", 16, [{ priority: 3 }, { priority: 2 }, { priority: 1 }], [16, 0, 0]],
  ["a strict order by linear costs", 16, [line(-1), line(-3), line(-2)], [0, 16, 0]],
  ["priority before cost", 23, [urgent(10), { ...urgent(1), priority: 1 }], [7, 16]],
  ["a min before any priority", 16, [{ priority: 1 }, { min: 6 }], [10, 6]],
  [
    "a remainder that only a lower priority can use",
    20,
    [{ priority: 2 }, { priority: 1 }, { minOn: 2 }],
    [16, 0, 4],
  ],
  ["weights", 21, [{ weight: 1 }, { weight: 2 }], [7, 14]],
  ["weights as far as limits allow", 30, [{ weight: 0.1 }, { weight: 10 }, { weight: 0.2 }], [6, 16, 8]],
  ["weights with no steps", 10, [1, 3].map((weight) => ({ ...stepless, weight })), [2.5, 7.5]],
  ["a device with no step beside whole amps", 15.25, [{}, { step: undefined }], [7, 8.25]],
  ["a small device behind one that does not fit", 13, [{}, { minOn: 10 }, {}], [7, 0, 6]],
  ["a battery that feeds a car", 4, [{ priority: 1 }, { minOn: undefined, min: -8, max: 8 }], [12, -8]],
  ["generators, which must meet the total", 20, [line(1), line(2)], [14, 6]],
])("allocates %s", (_, total, agents, setpoints) => {
  expect(setpointsOf(chargers(total, agents))).toEqual(setpoints);
});

test("gives the mins where less is available", () => {
  const { offers } = planOf(chargers(20, [{ min: 6 }, { min: 8 }, {}])).site;
  expect([13, 0, -5].map((units) => allocate(offers, units))).toEqual(Array(3).fill([6, 8, 0]));
});

describe("on generated sites", () => {
  const sites = Array.from({ length: 200 }, (_, seed) => randomSite(seed));

  test("loses under 0.2% of the attainable gain on average, and leaves nothing idle", () => {
    const losses = sites.map((scenario) => {
      const { agents, total } = scenario;
      const setpoints = setpointsOf(scenario);
      const left = total - sum(setpoints);
      expect(left).toBeGreaterThanOrEqual(0);
      for (const [i, amps] of setpoints.entries()) {
        expect(choicesOf(agents[i])).toContain(amps);
        expect(choicesOf(agents[i]).filter((more) => more > amps && more <= amps + left)).toEqual([]);
      }
      return lostPart(scenario, sum(agents.map((agent, i) => quadraticAt(agent, setpoints[i]))));
    });
    expect(sum(losses) / losses.length).toBeLessThan(0.002);
  });

  test("one amp less stops at most one of chargers that start alike, and starts none", () => {
    for (const scenario of sites.slice(0, 19)) {
      const agents = scenario.agents.map((agent) => ({ ...agent, minOn: 6, step: 1 }));
      const { site, totalUnits } = planOf({ ...scenario, agents });
      const onAt = (units) => allocate(site.offers, units).flatMap((amps, i) => (amps ? i : []));
      for (let units = totalUnits; units > 0; units--) {
        const [before, after] = [onAt(units), onAt(units - 1)];
        expect(before).toEqual(expect.arrayContaining(after));
        expect(before.length - after.length).toBeLessThanOrEqual(1);
      }
    }
  });
});

test("Espruino comes to the same integers", async (context) => {
  const bin = espruinoBin(context);
  const random = new Random(1);
  const cases = Array.from({ length: 20 }, (_, seed) => {
    const scenario = randomSite(seed);
    const agents = scenario.agents.map(({ cost, ...agent }) => ({
      ...agent,
      ...[{ cost }, { weight: cost.a }, { cost: { type: "log", weight: cost.a, offset: 1 } }][seed % 3],
      step: seed % 4 === 0 && random.next() < 0.5 ? undefined : agent.step,
      priority: seed % 5 === 0 ? Math.floor(3 * random.next()) : 0,
    }));
    const { site, totalUnits } = planOf({ ...scenario, agents });
    const inTurn = (offer) =>
      offer.toSpliced(5, 2, Math.floor(5 * random.next()), Math.floor(9 * random.next()));
    return [site.offers.map(inTurn), totalUnits];
  });
  const contents = `import { allocate } from "./firmware/sites/allocate.ts";
    ${JSON.stringify(cases)}.forEach((each) => print("got " + allocate(each[0], each[1]).join()));`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: root },
    bundle: true,
    write: false,
    format: "cjs",
    tsconfigRaw: {},
  });
  const script = await shrink(await shortenFields(outputFiles[0].text), []);
  const printed = execFileSync(bin, ["-e", script], { encoding: "utf8", timeout: 60_000 });
  expect(printed.match(/^got .*\d/gm)).toEqual(
    cases.map(([offers, units]) => `got ${allocate(offers, units)}`),
  );
});
