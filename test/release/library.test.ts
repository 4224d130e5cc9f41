import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startMosquitto } from "../support/live/mosquitto.ts";
import { fixture, recorded, scratch, today, until } from "./builds.ts";
import { TRIO, TRIO_IDS, trioOptimum } from "./fleets.ts";
import { lossesOf, shapeOf } from "./shapes.ts";

const released = recorded("library");
const library = await today.import("library/index.js");

test("the package has the release's entries, exports and types", () => {
  const manifest = JSON.parse(readFileSync(join(today.folder, "package.json"), "utf8"));
  expect(manifest).toMatchObject(released.manifest);
  for (const [name, type] of Object.entries(released.exports)) expect(typeof library[name], name).toBe(type);
  // The test run's own build leaves the types out.
  const tsc = ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json"];
  execFileSync(process.execPath, tsc, { cwd: today.folder });
  const declarations = readFileSync(join(today.folder, manifest.exports["."].types), "utf8");
  expect(declarations.match(/\w+/g)).toEqual(expect.arrayContaining(released.types));
});

test.for(Object.entries(released.runs))(
  "load, plan and simulate give the release's keys and shares for %s",
  async ([example, { options, shape, shares }]) => {
    const scenario = await library.load(fixture(`examples/${example}`), options);
    const plan = library.plan(scenario);
    const result = library.simulate(plan);
    expect(lossesOf(shape, shapeOf({ scenario, plan, result }))).toEqual([]);
    expect(result.agents.map(({ share }) => share)).toEqual(shares);
  },
);

test("load takes an object and each option, and simulate a number of rounds", async () => {
  const source = JSON.parse(readFileSync(fixture("examples/cpu.json"), "utf8"));
  const scenario = await library.load(source, { total: "500", epsilon: 1, q: 0.5, bits: 12, seed: 3 });
  const result = library.simulate(library.plan(scenario), { rounds: 2 });
  expect(result).toMatchObject({ status: "round-limit", rounds: 2, total: "500", q: 0.5, bits: 12 });
});

test("bad input is an InputError", async () => {
  await expect(library.load(fixture("absent.yaml"))).rejects.toBeInstanceOf(library.InputError);
  expect(() => library.plan({})).toThrow(library.InputError);
});

test("startAgent connects, gives setpoints as decimal strings, and stops", async (context) => {
  const plan = library.plan(await library.load(TRIO));
  const { url } = await startMosquitto(context);
  const [setpoints, connected, agents] = [[], new Set(), []];
  for (const [index, id] of TRIO_IDS.entries()) {
    const agent = await library.startAgent(plan, id, {
      broker: url,
      state: scratch(context),
      onSetpoint: (setpoint) => {
        setpoints[index] = setpoint;
      },
      onConnect: () => connected.add(id),
      onError: (error) => console.error(error),
    });
    context.onTestFinished(() => agent.stop());
    agents.push(agent);
  }
  const isNear = (best, index) => Math.abs(setpoints[index] - best) <= plan.epsilon;
  await until(
    () => trioOptimum(21).every(isNear),
    () => `the optimum, at ${setpoints}`,
  );
  expect(setpoints).toEqual(TRIO_IDS.map(() => expect.stringMatching(/^\d+(\.\d+)?$/)));
  expect([...connected].sort()).toEqual(TRIO_IDS);
  await expect(agents[0].stop()).resolves.toBeUndefined();
});
