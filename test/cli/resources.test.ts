import { readFileSync } from "node:fs";
import { join } from "node:path";
import Big from "big.js";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { scratchFile, scratchFolder, sumkeep } from "../support/cli.ts";
import { examplePath, readExample } from "../support/fleets/resources.ts";

const servers = examplePath("servers");

test("run prints the result, and a trace whose every row adds up to each total", () => {
  const trace = join(scratchFolder(), "trace.csv");
  const { status, stdout } = sumkeep(["run", servers, "--json", "--trace", trace]);
  const result = JSON.parse(stdout);
  expect([status, result.status, result.epsilon]).toEqual([0, "settled", null]);
  expect(result.resources).toMatchObject([
    { id: "cpu", total: "120", maxSumError: "0" },
    { id: "memory", total: "480", maxSumError: "0" },
  ]);
  const [header, ...rows] = parse(readFileSync(trace));
  expect(header.slice(0, 4)).toEqual(["round", "web-1/cpu", "web-1/memory", "web-2/cpu"]);
  expect(rows.map(([round]) => Number(round))).toEqual([...Array(result.rounds + 1).keys()]);
  expect(rows.at(-1).slice(1)).toEqual(result.agents.flatMap(({ share }) => share));
  const sumOf = (shares, r) =>
    shares.reduce((sum, share, k) => (k % 2 === r ? sum.plus(share) : sum), new Big(0));
  const sums = new Set(rows.map(([, ...shares]) => `${sumOf(shares, 0)} ${sumOf(shares, 1)}`));
  expect([...sums]).toEqual(["120 480"]);
});

test("a run that is cut short says so, with exit 1", () => {
  const { status, stdout } = sumkeep(["run", examplePath("jobs"), "--rounds", "5"]);
  expect(status).toBe(1);
  expect(stdout).toContain("Not settled after 5 rounds. 4 agents split 2 resources.");
  expect(stdout).toMatch(/north +y1 +[\d.]+ +34\.03/);
});

test("plan tells each resource's q and bits, as the run then has them", () => {
  const [forecast, result] = ["plan", "run"].map((name) =>
    JSON.parse(sumkeep([name, servers, "--json"]).stdout),
  );
  expect(forecast.resources).toMatchObject(result.resources.map(({ id, q, bits }) => ({ id, q, bits })));
  expect(Math.abs(Math.log10(forecast.rounds / result.rounds))).toBeLessThan(1);
  expect(sumkeep(["plan", servers]).stdout).toMatch(/memory +480 GB/);
});

test("ids and units stay text in the page and the trace", () => {
  const scenario = readExample("servers");
  scenario.agents[0].id = '=1,"<img src=x>';
  Object.assign(scenario.resources[0], { id: "<script>a", unit: "<u>" });
  const [page, trace] = ["page.html", "trace.csv"].map((name) => join(scratchFolder(), name));
  const { status } = sumkeep(["run", scratchFile("odd.json", scenario), "--report", page, "--trace", trace]);
  expect(status).toBe(0);
  expect(readFileSync(page, "utf8")).toContain("Shares of &#60;script&#62;a");
  expect(readFileSync(page, "utf8")).not.toMatch(/<(script|img|u)\b/);
  expect(parse(readFileSync(trace))[0][1]).toBe(`'=1,"<img src=x>/<script>a`);
});

test("an error names the file and the line", () => {
  const file = scratchFile("bad.yaml", readFileSync(servers, "utf8").replace("min: [1, 16]", "min: [1]"));
  const line = readFileSync(file, "utf8").split("\n").indexOf("    min: [1]") + 1;
  const { status, stderr } = sumkeep(["plan", file]);
  expect(status).toBe(2);
  expect(stderr).toContain(`bad.yaml, line ${line}`);
});

const ONE_TOTAL = "this scenario has several resources, and this command works on one total";
const broker = ["--broker", "mqtt://127.0.0.1:1"];

test.each([
  [["run", "--total", "5"], "--total: total does not go with several resources"],
  [["run", "--setpoints", "unwritten.csv"], "--setpoints: setpoints does not go with several resources"],
  [["plan", "--agent", "cache"], "--agent: this prints the settings for one total"],
  [["tune", "--epsilon", "1", "--out", "unwritten.json"], ONE_TOTAL],
  [["set", ...broker, "--total", "5"], ONE_TOTAL],
])("%j is refused with the reason", ([command, ...flags], reason) => {
  const { status, stdout, stderr } = sumkeep([command, servers, ...flags], { cwd: scratchFolder() });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(reason);
});
