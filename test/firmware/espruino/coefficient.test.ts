import Big from "big.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { deviceScaleOf } from "../../../deploy/build/device-wiring.ts";
import { amountOf, divideDown } from "../../../firmware/espruino/amounts.ts";
import { deviceAmount } from "../../../plan/problem/coefficients.ts";
import { scratchFile } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";
import { runFleet, until, watchFleet } from "../../support/live/watch.ts";
import { BareSite, programsOf } from "./bare-site.ts";

/** Chargers that are told amps, and share kilowatts. */
const garage = (coefficients, fields = {}) => ({
  total: 11,
  epsilon: 0.01,
  agents: coefficients.map((coefficient, i) => ({
    id: `bay${i}`,
    coefficient,
    cost: { type: "quadratic", a: 1, b: -40 },
    min: 1,
    max: 16,
  })),
  ...fields,
});

const PROBE = `
  export function onSetpoint(amps: number) { seen.amps.push(amps); }
  export function onStart(device: unknown) { seen.device = device; }`;

async function startedSite(plan) {
  const site = new BareSite(plan, await programsOf(plan, { codeFile: scratchFile("probe.ts", PROBE) }));
  const seen = site.boards.map(() => ({ amps: [] }));
  for (const [i, board] of site.boards.entries()) board.powerOn({ seen: seen[i] });
  return { site, seen, amps: () => seen.map(({ amps }) => amps.at(-1)) };
}

test("a board divides by any coefficient exactly as the host does", () => {
  const coefficients = ["0.69", "230", "0.001", "7000", "0.33333333333333", "1"];
  const agents = garage(coefficients).agents.map((agent) => ({ ...agent, min: undefined, max: undefined }));
  for (const agent of agents) agent.cost = { type: "quadratic", a: agent.coefficient ** 2 };
  const plan = planOf({ total: 60, epsilon: 0.1, agents });
  const anyShare = fc.integer({ min: plan.minUnits[0], max: plan.maxUnits[0] });
  fc.assert(
    fc.property(fc.nat(agents.length - 1), anyShare, (index, units) => {
      const { places, divisor, toldDecimals } = deviceScaleOf(plan, index);
      expect(amountOf(divideDown(units, places, divisor), toldDecimals)).toBe(
        Number(deviceAmount(plan, index, units)),
      );
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(plan.minUnits[0]).toBeLessThan(0);
});

test("a coefficient too long for that is refused", () => {
  expect(() => deviceScaleOf(planOf(garage([1 / 3, 1])), 0)).toThrow("bay0: a board cannot divide its share");
});

test("the user's code is told y, and changes its max, min and cost in y", async () => {
  const plan = planOf(garage([0.69, 0.23]));
  const { site, seen, amps } = await startedSite(plan);
  const expectNear = (wanted) => {
    site.settle();
    expect(amps()).toEqual(site.setpoints.map((units, i) => Number(deviceAmount(plan, i, units))));
    for (const [i, y] of amps().entries()) expect(y).toBeCloseTo(wanted[i], 1);
    expect(new Big(amps()[0]).times(0.69).plus(new Big(amps()[1]).times(0.23)).lte(11)).toBe(true);
  };
  expectNear([10.61, 16]);
  expect(seen.map((board) => board.amps[0])).toEqual([1, 1]);
  const [first, second] = seen.map(({ device }) => device);

  expect([second.setMax(16.1), second.setMax(0.9), second.setMax(10)]).toEqual([false, false, true]);
  expectNear([12.61, 10]);
  expect(amps()[1]).toBeLessThanOrEqual(10);

  // Equal prices: (2·y₀ − 40)/0.69 = (2·y₁ − 20)/0.23.
  expect([second.setMax(16), second.setCost({ a: 1.1, b: -20 }), second.setCost({ a: 1, b: -20 })]).toEqual([
    true,
    false,
    true,
  ]);
  expectNear([13.35, 7.78]);

  expect(first.setMin(14.00001)).toBe(true);
  site.pass(20_000);
  expectNear([14, 5.83]);
  expect(first.min()).toBeGreaterThanOrEqual(14);
  expect(first.min()).toBeLessThan(14.01);
  expect(first.setMax(first.min())).toBe(true);
});

test("the calls are refused where the plan allows no change", async () => {
  const plan = planOf(garage([0.69, 0.23], { protocol: { limits: { type: "barrier", shape: "log" } } }));
  const [{ device }] = (await startedSite(plan)).seen;
  expect([device.setMax(10), device.setMin(2), device.setCost({ a: 1, b: -30 })]).toEqual([
    false,
    false,
    false,
  ]);
});

test("Espruino prints y, as a Node agent gives it", async (context) => {
  espruinoBin(context);
  const plan = planOf(garage([0.69, 0.7], { timing: { timeoutMs: 60_000, storeMs: 100 } }));
  const broker = await startMosquitto(context);
  const watch = await watchFleet(plan, broker);
  const told = [];
  await runFleet(plan, broker, (index) => (index ? "node" : "espruino"), {
    onSetpoint: (index, units) => Object.assign(told, { [index]: units }),
  });
  await watch.settled();
  const amps = () => told.map((units, i) => amountOf(units, deviceScaleOf(plan, i).toldDecimals));
  const wanted = watch.setpoints().map((units, i) => Number(deviceAmount(plan, i, units)));
  await until(() => amps().join() === wanted.join(), `the setpoints ${wanted}`);
  expect(amps()[0]).toBeCloseTo(8, 1);
});
