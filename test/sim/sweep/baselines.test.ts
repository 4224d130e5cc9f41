import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { sweepPage } from "../../../report/pages/sweep.ts";
import { sweepText } from "../../../report/sweep-table.ts";
import { simulate } from "../../../sim/run.ts";
import { baselinesOf } from "../../../sim/sweep/baselines.ts";
import { mergeJournals } from "../../../sim/sweep/journal.ts";
import { sweepOf } from "../../../sim/sweep/summary.ts";
import { root, scratchFile, sumkeep } from "../../support/cli.ts";
import { cpuScenario, planOf } from "../../support/fleets/fleets.ts";
import { openBrowser } from "../../support/live/chromium.ts";

const FLEET = cpuScenario(1, { version: 2, protocol: undefined });

test("a version 2 sweep sets version 1 and the paper's law beside its own runs, also from shards", async (context) => {
  const file = scratchFile("fleet.json", FLEET);
  const [page, ...shards] = ["html", "1", "2"].map((end) => `${file}.${end}`);
  const sweep = ["sweep", file, "--epsilon", "0.1,1", "--seeds", "1", "--workers", "1"];
  for (const [i, runs] of shards.entries()) sumkeep([...sweep, "--shard", `${i + 1}/2`, "--runs", runs]);
  const { status, stdout } = sumkeep(["merge", ...shards, "--report", page, "--json"]);
  const { rows, baselines } = JSON.parse(stdout);
  expect([status, baselines.map(({ name }) => name)]).toEqual([0, ["version 1", "the paper's law"]]);

  const alone = [{}, { version: 1 }, { protocol: { law: "link", momentum: 0 } }].map(
    (fields) => simulate(planOf({ ...FLEET, epsilon: 1, ...fields })).traffic,
  );
  expect([rows[1], ...baselines.map((baseline) => baseline.rows[1])]).toMatchObject(alone);

  const tab = await (await openBrowser(context)).newPage({ viewport: { width: 360, height: 800 } });
  await tab.goto(pathToFileURL(page).href);
  expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  for (const spent of ["bytes", "bits"]) {
    const panel = tab.locator("section", { hasText: `Error against ${spent} spent` });
    expect(await panel.locator(".legend li").allInnerTexts()).toEqual([
      "version 2",
      "version 1",
      "the paper's law",
    ]);
  }
});

test("version 1 is set beside version 2, and a site beside nothing", () => {
  expect(baselinesOf(planOf(cpuScenario(1)).scenario)).toEqual(["version 2", "the paper's law"]);
  const { status, stderr } = sumkeep(["sweep", "examples/garage.yaml", "--compare"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("only one version")]);
});

test("the release's runs are shown with the bytes that it counted, under their own name", () => {
  const { header, outcomes } = mergeJournals([`${root}/test/release/fixtures/runs.jsonl`]);
  const sweep = sweepOf("old", header, outcomes);
  expect(sweep.rows[0]).toMatchObject({ socketBytes: null, restBytesPerHour: null });
  expect(sweepText(sweep, { color: false, width: 200 })).toMatch(/MQTT\n.* kB\n/);
  expect(sweepPage(sweep)).toContain("The MQTT packets that boards publish to each other.");
  expect(sweepPage(sweep)).not.toContain("NaN");
});
