import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Big from "big.js";
import { describe, expect, test } from "vitest";
import { scratchFile, scratchFolder, sumkeep } from "../support/cli.ts";
import { cpuScenario, wishScenario } from "../support/fleets/fleets.ts";

const AMOUNT = /^-?\d+(\.\d+)?$/;
const rowsOf = (path) =>
  readFileSync(path, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
const sumOf = (amounts) => amounts.reduce((sum, amount) => sum.plus(amount), Big(0));

test.each(["cpu.json", "dispatch.json", "outage.yaml", "paper/cpu.yaml"])("examples/%s settles", (name) => {
  const { status, stdout, stderr } = sumkeep(["run", `examples/${name}`]);
  expect([status, stdout.includes("\x1b"), stderr.replace(/^(round|at) .*\n/gm, "")]).toEqual([0, false, ""]);
  expect(stdout).toMatch(/^Safe and settled[\s\S]*Safety +kept[\s\S]*Sum +kept exactly[\s\S]*Bits spent/);
});

test("a version 1 fleet that leaves usable amps idle exits with 1, and as a site it uses them", () => {
  const run = (...flags) =>
    sumkeep(["run", "test/release/fixtures/examples/chargers.csv", "--total", "50", ...flags]);
  expect(run()).toMatchObject({ status: 1, stdout: expect.stringMatching(/3 A idle.*sumkeep upgrade/) });
  const site = run("--scenario-version", "2");
  expect(site).toMatchObject({ status: 0, stdout: expect.stringContaining("50 A, all of the total") });
});

test("a site has a plan to show, and nothing to tune or to integrate", () => {
  const { status, stdout } = sumkeep(["plan", "examples/garage.yaml"]);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(
      /^7 agents can keep within 36 A[\s\S]*taxi +16 [\s\S]*by 3 priorities, then by weight\n +Turns +of 15 min/,
    ),
  ]);
  for (const args of [["tune"], ["run", "--continuous"]]) {
    const refused = sumkeep([...args, "examples/garage.yaml"]);
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("no rounds")]);
  }
});

test("--json prints one document, with amounts as exact decimals", () => {
  const result = JSON.parse(sumkeep(["run", "test/release/fixtures/examples/cpu.json", "--json"]).stdout);
  expect(result).toMatchObject({ status: "settled", total: "563", maxSumError: "0", failures: [] });
  expect(result.agents.map(({ id }) => id)).toEqual(Array.from({ length: 12 }, (_, i) => `s${i + 1}`));
  for (const { share, setpoint } of result.agents)
    expect([share, setpoint]).toEqual(Array(2).fill(expect.stringMatching(AMOUNT)));
  expect(sumOf(result.agents.map(({ share }) => share)).toFixed()).toBe("563");
  expect(result.error).toBeCloseTo(
    Math.hypot(...result.agents.map(({ share, optimum }) => share - optimum)),
    12,
  );
  const frames = 24 * result.rounds;
  expect(result.traffic).toMatchObject({
    gradientBitsPerLink: 12 * result.rounds,
    messages: frames,
    payloadBytes: 3 * frames,
  });
});

test("a trace has a row for each round, and each adds up", () => {
  const trace = join(scratchFolder(), "trace.csv");
  const { rounds, agents } = JSON.parse(
    sumkeep(["run", "test/release/fixtures/examples/cpu.json", "--json", "--trace", trace]).stdout,
  );
  const [header, ...rows] = rowsOf(trace);
  expect(header).toEqual(["round", ...agents.map(({ id }) => id)]);
  expect(rows.map(([round]) => Number(round))).toEqual([...Array(rounds + 1).keys()]);
  expect(new Set(rows.map((row) => sumOf(row.slice(1)).toFixed()))).toEqual(new Set(["563"]));
  expect(rows.at(-1).slice(1)).toEqual(agents.map(({ share }) => share));
});

test("under faults, the setpoints that are written never pass the total", () => {
  const faulty = {
    channel: { loss: 0.2, delayMs: [1, 30] },
    faults: { powerCuts: 5, partitions: 2, blackouts: 1, wipes: 1 },
  };
  const file = scratchFile("s.json", cpuScenario(1, faulty));
  const path = join(dirname(file), "setpoints.csv");
  const { agents } = JSON.parse(sumkeep(["run", file, "--json", "--setpoints", path]).stdout);
  const [header, ...rows] = rowsOf(path);
  expect(header).toEqual(["ms", "agent", "setpoint"]);
  const latest = {};
  for (const [at, [ms, id, setpoint]] of rows.entries()) {
    latest[id] = setpoint;
    expect(Number(ms)).toBeGreaterThanOrEqual(Number(rows[at - 1]?.[0] ?? 0));
    expect(sumOf(Object.values(latest)).lte(563)).toBe(true);
  }
  expect(rows.length).toBeGreaterThan(50);
  expect(latest).toEqual(Object.fromEntries(agents.map(({ id, setpoint }) => [id, setpoint])));
});

test("an id stays text in a trace", () => {
  const scenario = wishScenario([10, 20], 30);
  [scenario.agents[0].id, scenario.agents[1].id] = ["=1+1", 'a,"b"'];
  const file = scratchFile("s.json", scenario);
  sumkeep(["run", file, "--trace", `${file}.csv`]);
  expect(readFileSync(`${file}.csv`, "utf8").split("\n")[0]).toBe(`round,'=1+1,"a,""b"""`);
});

test.each([
  [["--rounds", "5"], {}, "round-limit", /had not settled after 5 rounds/],
  [[], { protocol: { step: 1 } }, "diverged", /diverged/],
  [["--epsilon", "0.0001", "--bits", "6"], {}, "settled", /above the ε asked for/],
])("exits with 1 and says why: %j %j", (flags, rest, state, reason) => {
  const { status, stdout } = sumkeep([
    "run",
    scratchFile("s.json", cpuScenario(1, rest)),
    "--json",
    ...flags,
  ]);
  expect([status, JSON.parse(stdout).status]).toEqual([1, state]);
  expect(JSON.parse(stdout).failures.join()).toMatch(reason);
});

describe("bad input exits with 2, names the file and the cause, and writes nothing", () => {
  const pair = (edit) => {
    const scenario = wishScenario([10, 20], 30);
    edit(scenario, ...scenario.agents);
    return scenario;
  };

  test.each([
    [
      pair((all) => Object.assign(all, { total: 300 })),
      /total \(300\) is above the sum of the maximums \(200\)/,
    ],
    [pair((_, a) => Object.assign(a, { min: 101 })), /line \d+.*min \(101\) is above max \(100\)/],
    [pair((_, a) => Object.assign(a.cost, { a: -1 })), /"a" is not convex/],
    [pair((all) => Object.assign(all, { network: { links: [] } })), /disconnected/],
    [pair((_, a, b) => Object.assign(b, { id: a.id })), /"a"/],
    [pair((_, a) => Object.assign(a, { mx: 1 })), /mx.*max/],
    [pair((all) => Object.assign(all.protocol.map, { q: 1e-15 })), /overflow/],
    ['{"total": 3,', /line 1/],
  ])("%#", (content, reason) => {
    const file = scratchFile("site.json", content);
    const { status, stdout, stderr } = sumkeep(["run", file, "--json", "--report", `${file}.html`]);
    expect([status, stdout, readdirSync(dirname(file))]).toEqual([2, "", ["site.json"]]);
    expect(stderr).toContain("site.json");
    expect(stderr).toMatch(reason);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

test("an output never replaces the input, and a failed one leaves the others unwritten", () => {
  const file = scratchFile("s.json", wishScenario([10, 20], 30));
  const before = readFileSync(file, "utf8");
  expect(sumkeep(["run", file, "--trace", file]).status).toBe(2);
  writeFileSync(`${file}.csv`, "old");
  expect(sumkeep(["run", file, "--trace", `${file}.csv`, "--report", `${file}/no/r.html`]).status).toBe(2);
  expect([readFileSync(file, "utf8"), readFileSync(`${file}.csv`, "utf8"), existsSync(`${file}/no`)]).toEqual(
    [before, "old", false],
  );
});

test("plan gives the paper's constants for its example, and follows the flags", () => {
  const forecast = (...flags) =>
    JSON.parse(sumkeep(["plan", "test/release/fixtures/examples/cpu.json", "--json", ...flags]).stdout);
  expect(forecast()).toMatchObject({
    q: 0.125,
    u: 1,
    v: 1,
    lambdaN: 4,
    safeStep: 0.25,
    paperEpsilon: Math.sqrt(12) / 32,
  });
  expect(forecast("--epsilon", "0.01").epsilon).toBeLessThanOrEqual(0.01);
});
