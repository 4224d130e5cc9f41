import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parseScenario } from "../../../scenario/load.ts";
import { simulate } from "../../../sim/run.ts";
import { median } from "../../../sim/sweep/summary.ts";
import { pinned, rank } from "../../../sim/tune/search.ts";
import { rankUnderLoss } from "../../../sim/tune/under-loss.ts";
import { scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { cpuScenario, planOf, wishScenario } from "../../support/fleets/fleets.ts";

function tune(file, ...flags) {
  const out = join(scratchFolder(), "tuned.json");
  const { status, stdout } = sumkeep(["tune", file, ...flags, "--out", out, "--json"]);
  return { status, out, tuned: JSON.parse(stdout), scenario: JSON.parse(readFileSync(out, "utf8")) };
}

const smallFile = (rest) => scratchFile("small.json", wishScenario([10, 20, 40], 90, rest));

test("the tuned protocol takes an eighth of the uniform map's bits on other fleets, in no more rounds", () => {
  const file = "test/release/fixtures/examples/cpu.json";
  const { status, scenario, out, tuned: told } = tune(file, "--epsilon", "0.108");
  expect([status, told.minimize, sumkeep(["run", out]).status]).toEqual([0, "bits", 0]);
  const runs = (rest) => Array.from({ length: 41 }, (_, i) => simulate(planOf(cpuScenario(7000 + i, rest))));
  const tuned = runs({ protocol: scenario.protocol, channel: scenario.channel });
  const uniform = runs({ protocol: { step: 0.24 }, epsilon: 0.108 });
  for (const { status, error } of tuned) expect([status, error <= 0.108]).toEqual(["settled", true]);
  const [rounds, uniformRounds] = [tuned, uniform].map((all) => median(all.map((run) => run.rounds)));
  expect(rounds).toBeLessThanOrEqual(uniformRounds);
  expect(rounds * tuned[0].bits).toBeLessThan((uniformRounds * uniform[0].bits) / 8);
});

test("a budget is kept, and buys more under the link law than the file's own accuracy", () => {
  const node = { protocol: { law: "node", map: { type: "uniform", q: 0.01 } } };
  const { status, tuned } = tune(smallFile(node), "--budget", "90", "--bits", "1");
  expect([status, tuned.warnings]).toEqual([0, [expect.stringContaining("node law")]]);
  expect(tuned.check.gradientBitsPerLink).toBeLessThanOrEqual(90);
  expect(tuned.protocol.map.q).toBeLessThan(0.01);
});

test("an ε out of reach gets the best that can be reached, and exit code 1", () => {
  const { status, tuned, out } = tune(smallFile(), "--epsilon", "1e-14", "--bits", "1");
  expect([status, tuned.failures[0]]).toEqual([1, expect.stringContaining("out of reach")]);
  expect(tuned.epsilon).toBeLessThan(1e-6);
  expect(sumkeep(["run", out]).status).toBe(0);
});

test("coefficients are written as they were given, and a custom cost is still found", () => {
  // The larger a fleet, the fewer like it are searched, and each of those loads the cost's file.
  const given = wishScenario(
    Array.from({ length: 200 }, (_, i) => 10 + (i % 30)),
    6000,
    { network: {} },
  );
  for (const [i, agent] of given.agents.entries()) agent.id = `a${i}`;
  given.agents[0].coefficient = 2;
  given.agents[1].cost = { type: "custom", file: "cost.ts" };
  const file = scratchFile("fleet.json", given);
  writeFileSync(join(dirname(file), "cost.ts"), "export const gradient = (x: number) => 2 * x - 40;");
  const { scenario, out } = tune(file, "--minimize", "messages", "--bits", "1");
  expect(scenario.agents[0]).toMatchObject({ coefficient: "2", max: "100", cost: { a: 1, b: -20 } });
  expect(sumkeep(["run", out]).status).toBe(0);
});

test("--loss is written out, and its repeats count toward the budget", () => {
  const flags = ["--budget", "150", "--bits", "1"];
  const [ideal, lossy] = [[], ["--loss", "0.3"]].map((more) => tune(smallFile(), ...flags, ...more));
  expect([lossy.status, lossy.scenario.channel.loss]).toEqual([0, 0.3]);
  expect(lossy.tuned.check.gradientBitsPerLink).toBeLessThanOrEqual(150);
  expect(lossy.tuned.epsilon).toBeGreaterThan(ideal.tuned.epsilon);
});

test("a percentage is of the total, and a scenario without costs is written without", () => {
  const agents = [10, 32, 32].map((max, i) => ({ id: "abc"[i], max }));
  const site = sumkeep(["tune", scratchFile("site.json", { version: 2, total: 50, agents })]);
  expect([site.status, site.stderr]).toEqual([2, expect.stringContaining("nothing to tune")]);
  const file = scratchFile("fleet.json", { version: 2, agents, protocol: { map: { type: "uniform" } } });
  const { status, scenario } = tune(file, "--total", "50", "--epsilon", "1%", "--bits", "1");
  expect([status, scenario.version, scenario.epsilon]).toEqual([0, 2, 0.5]);
  expect(scenario.agents[0]).toEqual({ id: "a", min: "0", max: "10" });
});

test("version 2 is tuned for bytes unless told otherwise, keeps its ε, and spends no more than untuned", () => {
  const { status, tuned, out } = tune(smallFile({ version: 2, protocol: undefined }), "--epsilon", "0.05");
  expect([status, tuned.minimize]).toEqual([0, "bytes"]);
  expect(tuned.check.worstError).toBeLessThan(0.05);
  expect(tuned.check.socketBytes).toBeLessThanOrEqual(tuned.untuned.socketBytes);
  expect(JSON.parse(sumkeep(["run", out, "--json"]).stdout).epsilon).toBeLessThanOrEqual(0.05);
});

test("the fewest bytes are not the fewest bits, on an ideal channel or a lossy one", () => {
  const instances = [1, 2, 3].map((seed) => parseScenario(cpuScenario(seed)));
  const [bytes, bits] = ["bytes", "bits"].map((aim) => {
    const search = { instances, aim, mostBits: Infinity };
    return { search, trials: rank(search, { epsilon: 0.5 }) };
  });
  const [lean, terse] = [bytes, bits].map(
    ({ search, trials }) => simulate(planOf(pinned(search, trials[0]))).traffic,
  );
  expect(lean.socketBytes).toBeLessThan(terse.socketBytes);
  expect(terse.gradientBitsPerLink).toBeLessThan(lean.gradientBitsPerLink);

  // Handed the dearer one first, only runs under loss can put it second.
  const search = { ...bytes.search, instances: instances.slice(0, 1) };
  const ranked = rankUnderLoss(search, [bits.trials[0], bytes.trials[0]], 0.3);
  expect(ranked).toEqual([bytes.trials[0], bits.trials[0]]);
});
