import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadResources } from "../../../grade/resources/solvable-plan.ts";
import { readSource } from "../../../scenario/load.ts";
import { checkResourcesGrid, resourcesOutcomeOf } from "../../../sim/sweep/resources.ts";
import { root, scratchFile, sumkeep } from "../../support/cli.ts";

const FILE = `${root}/examples/vector/servers.yaml`;

test("with several resources too, more bits buy a smaller error for more bytes, and the runs can be merged", () => {
  const runs = scratchFile("runs.jsonl", "");
  const flags = [
    "--bits",
    "14,22",
    "--seeds",
    "2",
    "--workers",
    "2",
    "--runs",
    runs,
    "--report",
    `${runs}.html`,
  ];
  const { status, stdout } = sumkeep(["sweep", FILE, ...flags, "--json"]);
  const [coarse, fine] = JSON.parse(stdout).rows;
  expect([status, coarse, fine]).toMatchObject([
    0,
    { frameBits: 28, settled: 2 },
    { frameBits: 44, settled: 2 },
  ]);
  expect(fine.worstError).toBeLessThan(coarse.medianError / 50);
  expect(fine.socketBytes).toBeGreaterThan(coarse.socketBytes);
  expect(readFileSync(`${runs}.html`, "utf8")).toContain("Error against bytes");
  expect(sumkeep(["merge", runs, "--json"]).stdout).toBe(stdout);
});

test("seed 0 is the file as it runs; other seeds, sizes and graphs are other fleets, which keep every promise", async () => {
  const loaded = loadResources(await readSource(FILE), {});
  const { rounds, error, traffic } = JSON.parse(sumkeep(["run", FILE, "--json"]).stdout);
  expect(resourcesOutcomeOf(loaded, {}, 0)).toMatchObject({ rounds, error, ...traffic });
  for (const [setting, seed] of [
    [{}, 1],
    [{ agents: 8 }, 0],
    [{ topology: "line" }, 0],
  ]) {
    const other = resourcesOutcomeOf(loaded, setting, seed);
    expect(other).toMatchObject({ status: "settled", broken: undefined });
    expect(other.error).not.toBe(error);
  }
  expect(resourcesOutcomeOf(loaded, { agents: 1 }, 0).status).toBe("refused");
});

test.for(["q", "epsilon", "loss", "map", "step", "momentum"])(
  "--%s is refused, with what would work",
  (axis) => {
    expect(() => checkResourcesGrid({ [axis]: [1] })).toThrow(new RegExp(`^--${axis}: .* sweep --bits`));
  },
);
