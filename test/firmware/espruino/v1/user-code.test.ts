import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { planFile } from "../../../../cli/options.ts";
import { bundleUserCode } from "../../../../deploy/build/user-code.ts";
import { minOf } from "../../../../protocol/v1/audit.ts";
import { root, scratchFile } from "../../../support/cli.ts";
import { BareSite, programsOf } from "../bare-site.ts";

const chargers = {
  name: "garage",
  total: 30,
  epsilon: 0.1,
  agents: ["a", 'b"\u00e9', "c"].map((id) => ({
    id,
    cost: { type: "quadratic", a: 1, b: -32 },
    min: 0,
    max: 16,
  })),
};

const PROBE = `
  export function onSetpoint(setpoint: number) { seen.setpoints.push(setpoint); if (seen.hook) seen.hook(setpoint); }
  export function onStart(device: unknown) { seen.device = device; }`;

let built = null;
async function settledSite() {
  built ??= (async () => {
    const plan = await planFile(scratchFile("garage.json", chargers), {});
    return [plan, await programsOf(plan, { codeFile: scratchFile("probe.ts", PROBE) })];
  })();
  const site = new BareSite(...(await built));
  const seen = site.boards.map(() => ({ setpoints: [] }));
  for (const [i, board] of site.boards.entries()) board.powerOn({ seen: seen[i] });
  site.settle();
  return { site, seen, device: seen[1].device, amps: () => seen.map(({ setpoints }) => setpoints.at(-1)) };
}

/** ε was planned with no agent at a limit. One that is there may rest as far past it as the dead band allows. */
function expectNear({ plan }, amps, wanted) {
  const deadBand = (2 * plan.scale.q) / plan.steps.stiffness;
  expect(Math.hypot(...amps.map((value, i) => value - wanted[i]))).toBeLessThanOrEqual(
    plan.epsilon + deadBand,
  );
}

describe("the user's code", () => {
  test("gets each setpoint in the scenario's unit, the min first", async () => {
    const { seen, device } = await settledSite();
    expect(seen[1].setpoints).toEqual([0, 10]);
    expect(Buffer.from(device.id, "latin1").toString()).toBe(chargers.agents[1].id);
  });

  test("lowers its max at once, and frees its share", async () => {
    const { site, device, amps } = await settledSite();
    expect(device.setMax(0.29)).toBe(true);
    site.pass(100);
    expect(amps()[1]).toBe(0.29);
    device.setMax(device.min());
    site.settle();
    expect(amps()[1]).toBe(0);
    expectNear(site, amps(), [15, 0, 15]);
  });

  test.each([
    { a: 1, b: -38 },
    { capacity: 2, workload: 30, occupied: 8 },
  ])("sets the cost %j", async (cost) => {
    const { site, device, amps } = await settledSite();
    expect(device.setCost(cost)).toBe(true);
    site.settle();
    expectNear(site, amps(), [9, 12, 9]);
  });

  test("raises its min through the keeper, who refuses one that the total cannot meet", async () => {
    const { site, seen, device, amps } = await settledSite();
    expect(device.setMin(15.5)).toBe(true);
    site.settle();
    expect(device.min()).toBe(15.5);
    expect(amps()[1]).toBeGreaterThanOrEqual(15.5);
    seen[2].device.setMin(15);
    site.settle();
    expect(minOf(site.plan, 2, site.reports[0].terms)).toBe(0);
    device.setMin(0);
    site.pass(5000);
    expect(seen[2].device.min()).toBe(15);
  });

  test("is refused what lies outside the plan", async () => {
    const { site, device } = await settledSite();
    const amounts = [-1, 16.01, Number.NaN, Infinity, 1e300, "5", undefined, null];
    const costs = [
      { a: 1.1, b: -32 },
      { a: -1, b: 0 },
      { a: 1, b: 1e9 },
      { a: 1, b: -1e300 },
      { a: 1 },
      { a: 1, b: "-32" },
      {},
    ];
    const answers = [
      ...amounts.flatMap((x) => [device.setMax(x), device.setMin(x)]),
      ...costs.map(device.setCost),
    ];
    expect(answers).toEqual(answers.map(() => false));
    site.settle();
    expect(site.reports[1].local[0]).toBe(0);
  });

  test("may call from within its hook", async () => {
    const { site, seen, device, amps } = await settledSite();
    seen[1].hook = () => device.setMax(4);
    device.setMax(8);
    site.settle();
    expect(amps()[1]).toBe(4);
  });

  test("restarts the board if its hook throws, and gives nothing away meanwhile", async () => {
    const { site, seen, device, amps } = await settledSite();
    seen[1].hook = () => {
      throw new Error("relay stuck");
    };
    device.setMax(0);
    site.pass(10_000);
    expect(site.boards[1].reboots).toBe(1);
    expect([amps()[0], amps()[2]]).toEqual([10, 10]);
  });

  test("in the example hands an idle charger's share to the others", async () => {
    const plan = await planFile(scratchFile("garage.json", chargers), {});
    const site = new BareSite(
      plan,
      await programsOf(plan, { codeFile: join(root, "examples/charger-board.ts") }),
    );
    const duties = [];
    for (const [i, board] of site.boards.entries()) {
      board.powerOn({
        digitalRead: () => Number(i > 0),
        analogWrite: (_pin, duty) => Object.assign(duties, { [i]: duty }),
      });
    }
    site.settle();
    site.settle();
    // A pilot at full duty means "wait".
    expect(duties[0]).toBe(1);
    expectNear(site, [duties[1] * 60, duties[2] * 60], [15, 15]);
  });
});

describe("bundling the user's code", () => {
  const hook = "export function onSetpoint(x: number) {}\n";

  test.each([
    ["export const other = 1;", /code\.ts: it must export a function onSetpoint/],
    [`${hook}const [a, b] = pair(); use(a, b);`, /code\.ts, line 2: it uses destructuring/],
    [`${hook}use(async () => await x);`, /code\.ts, line 2: it uses async/],
    [`${hook}type A = 1;\n\ninterface B {}\nuse((...all) => all);`, /code\.ts, line 5: it uses rest arg/],
    [`${hook}use(new Map());`, /code\.ts: it uses Map/],
    [`${hook}let = = 1;`, /code\.ts, line 2: /],
    [`import x from "./absent.ts"; ${hook}use(x);`, /code\.ts, line 1: Could not resolve/],
  ])("refuses %j", async (source, message) => {
    await expect(bundleUserCode(scratchFile("code.ts", source))).rejects.toThrow(message);
  });

  test.each([
    "declare function print(...values: unknown[]): void;",
    "declare function draw({ x }: { x: number }, [y]: number[]): void;",
    "declare class Port { constructor(...pins: number[]); write(...bytes: number[]): void; }",
    "declare global { function log(...values: unknown[]): void; }",
    "function both(...all: number[]): number; function both(one: number) { return one; }",
    "abstract class Relay { abstract set(...on: boolean[]): void; }",
  ])("takes what is only a type: %s", async (types) => {
    const source = `${types}\nexport function onSetpoint(x: number) { print("setpoint", x); }`;
    expect(await bundleUserCode(scratchFile("code.ts", source))).toContain('print("setpoint",');
  });

  test("leaves Espruino's own modules to the board, and moves functions above their use", async () => {
    const source = `${hook}later(); later(); function later() { require("neopixel").write(D5, 1); D5.set(); }`;
    const text = await bundleUserCode(scratchFile("code.ts", source));
    expect(text).toMatch(/function \w\(\)\{require\("neopixel"\).*\}\w\(\)/);
  });
});
