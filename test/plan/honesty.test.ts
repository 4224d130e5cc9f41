import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { cpuScenario, planOf } from "../support/fleets/fleets.ts";

test("nothing that makes an agent's settings can reach the central optimum", async () => {
  const entryPoints = ["make-plan", "agent-settings", "firmware-parts"].map((name) =>
    fileURLToPath(new URL(`../../plan/${name}.ts`, import.meta.url)),
  );
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    write: false,
    outdir: "out",
    metafile: true,
  });
  const files = Object.keys(metafile.inputs);
  expect(files).toContain("plan/v1/quantizer.ts");
  expect(files).not.toContain("grade/optimum.ts");
});

test("starts do not depend on the costs", () => {
  expect(planOf(cpuScenario(1)).startUnits).toEqual(planOf(cpuScenario(2)).startUnits);
});

test("a plan's id follows what boards must agree on, and not how a run is simulated", () => {
  const idOf = (rest) => planOf(cpuScenario(1, rest)).fleet.planId;
  expect(idOf({ seed: 9, faults: { powerCuts: 3 }, channel: { loss: 0.1 }, timing: { storeMs: 5000 } })).toBe(
    idOf({}),
  );
  const others = [
    {},
    { total: 564 },
    { name: "b" },
    { network: { topology: "line" } },
    { keeper: "s3" },
    { membership: "open" },
  ];
  expect(new Set(others.map(idOf)).size).toBe(others.length);
});
