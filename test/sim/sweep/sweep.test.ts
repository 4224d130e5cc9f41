import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseScenario } from "../../../scenario/load.ts";
import { instanceOf } from "../../../sim/sweep/instances.ts";
import { outcomeOf } from "../../../sim/sweep/measure.ts";
import { figuresOf } from "../../../sim/sweep/summary.ts";
import { scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { cpuScenario } from "../../support/fleets/fleets.ts";

const SWEEP = [
  "sweep",
  "test/release/fixtures/examples/cpu.json",
  "--bits",
  "4,8,12",
  "--seeds",
  "6",
  "--json",
];
const ALONE = ["--workers", "1"];

test("more bits buy a smaller error, within ε, whatever the workers, shards or interruptions", () => {
  const folder = scratchFolder();
  const [runs, one, other] = ["runs", "one", "other"].map((name) => join(folder, `${name}.jsonl`));
  const whole = sumkeep([...SWEEP, ...ALONE, "--runs", runs]);
  const { rows } = JSON.parse(whole.stdout);
  expect(whole.status).toBe(0);
  expect(rows.map(({ frameBits, settled }) => [frameBits, settled])).toEqual([
    [4, 6],
    [8, 6],
    [12, 6],
  ]);
  for (const row of rows) expect(row.worstError).toBeLessThan(row.epsilon);
  expect(rows[2].medianError).toBeLessThan(rows[0].medianError / 100);
  expect(sumkeep([...SWEEP, "--workers", "3"]).stdout).toBe(whole.stdout);

  // As a kill in the middle of the eighth run's line would leave it.
  const lines = readFileSync(runs, "utf8").split("\n");
  writeFileSync(runs, `${lines.slice(0, 8).join("\n")}\n${lines[8].slice(0, 20)}`);
  const resumed = sumkeep([...SWEEP, ...ALONE, "--runs", runs]);
  expect(resumed.stderr).toContain("holds 7 of 18 runs");
  expect(resumed.stdout).toBe(whole.stdout);

  sumkeep([...SWEEP, ...ALONE, "--shard", "1/2", "--runs", one]);
  expect(sumkeep(["merge", one])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("9 of the sweep's 18"),
  });
  sumkeep([...SWEEP, ...ALONE, "--shard", "2/2", "--runs", other]);
  expect(sumkeep(["merge", other, one, "--json"]).stdout).toBe(whole.stdout);

  const kept = readFileSync(runs, "utf8");
  const another = sumkeep([...SWEEP, "--step", "0.1", "--runs", runs]);
  expect(another).toMatchObject({ status: 2, stderr: expect.stringContaining("another sweep") });
  expect(readFileSync(runs, "utf8")).toBe(kept);
  writeFileSync(runs, kept.replace('"version":1', '"version":3'));
  expect(sumkeep(["merge", runs])).toMatchObject({ status: 2, stderr: expect.stringContaining("version 3") });
});

test("the CSV has a row for each setting, and the page keeps a scenario's name as text", () => {
  const file = scratchFile("fleet.json", cpuScenario(1, { name: "<script>alert(1)</script>" }));
  const [csv, page] = [`${file}.csv`, `${file}.html`];
  const grid = ["--map", "uniform,adaptive", "--agents", "4,6", "--loss", "0,0.1", "--seeds", "2"];
  expect(sumkeep(["sweep", file, ...grid, ...ALONE, "--csv", csv, "--report", page]).status).toBe(0);
  const [header, ...rows] = readFileSync(csv, "utf8").trimEnd().split("\n");
  expect(header).toMatch(
    /^map,agents,loss,runs,settled,.*medianError,worstError,.*mqttBytes,socketBytes,restBytesPerHour$/,
  );
  expect([rows.length, rows[7].slice(0, 18)]).toEqual([8, "adaptive,6,0.1,2,2"]);
  expect(readFileSync(page, "utf8")).toContain("Error against agents");
  expect(readFileSync(page, "utf8")).not.toContain("<script");
  expect(existsSync(`${csv}.partial`)).toBe(false);
});

test.for([
  [["--bits", "16..4"], "upward"],
  [["--map", "unifrom"], "--map unifrom"],
  [["--shard", "1/2"], "--runs"],
  [["--q", "1e-30", "--seeds", "1"], "overflow"],
  [["--runs", "package.json"], "does not hold a sweep's runs"],
])("%j is refused, and an earlier output is kept", ([flags, reason]) => {
  const csv = scratchFile("old.csv", "old");
  const output = flags.includes("--shard") ? [] : ["--csv", csv];
  const { status, stderr } = sumkeep([
    "sweep",
    "test/release/fixtures/examples/cpu.json",
    ...flags,
    ...output,
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect([readFileSync(csv, "utf8"), existsSync(`${csv}.partial`)]).toEqual(["old", false]);
});

test("a diverging step is a finding and not a broken promise, but a run past its ε is counted", () => {
  const loaded = parseScenario(cpuScenario(1));
  expect(outcomeOf(loaded, { step: 1 }, 0)).toMatchObject({ status: "diverged", broken: undefined });
  const sound = outcomeOf(loaded, {}, 0);
  const over = { ...sound, error: 2 * sound.epsilon };
  expect(figuresOf([sound, over, { ...over, clipped: true }])).toMatchObject({ overEpsilon: 1, clipped: 1 });
});

test.for([
  { type: "quadratic", a: 1, b: -3 },
  { type: "quartic", weight: 0.01, center: 2 },
  { type: "polynomial", coefficients: [0, 1, 1, 0.1] },
  {
    type: "piecewise",
    points: [
      [0, 0],
      [4, 4],
      [10, 30],
    ],
  },
  { type: "log", weight: 20, offset: 1 },
])("a seed gives another fleet with $type costs, which settles", (cost) => {
  const agents = [1, 2, 1].map((coefficient, i) => ({ id: `a${i}`, cost, min: 0, max: 10, coefficient }));
  const loaded = parseScenario({ total: 12, agents });
  const costsAt = (seed) => instanceOf(loaded, seed).scenario.agents.map((agent) => agent.cost);
  expect(costsAt(1)).toEqual(costsAt(1));
  expect(costsAt(1)).not.toEqual(costsAt(0));
  expect(outcomeOf(loaded, { q: 0.01 }, 1)).toMatchObject({ status: "settled", broken: undefined });
});

test("a fleet without costs is the same fleet under every seed, and is graded as that", () => {
  const agents = [10, 32, 32].map((max, i) => ({ id: `a${i}`, max, minOn: 6, step: 1 }));
  const loaded = parseScenario({ version: 2, total: 50, agents });
  for (const seed of [0, 1, 2])
    expect(outcomeOf(loaded, {}, seed)).toMatchObject({ error: 0, broken: undefined });
});

test("a map that needs a field of its own can be swept where the file gives that", () => {
  const file = scratchFile(
    "fleet.json",
    cpuScenario(1, { protocol: { map: { type: "saturation", level: 5 } } }),
  );
  const flags = ["--map", "saturation", "--seeds", "1", "--rounds", "3", "--json"];
  expect(JSON.parse(sumkeep(["sweep", file, ...flags]).stdout).rows).toMatchObject([{ runs: 1, refused: 0 }]);
});
