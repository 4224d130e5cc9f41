/**
 * A Stryker test runner that loads the tests once, and keeps them warm. Stryker's vitest and command runners load them
 * anew for each mutant, which takes far longer than most mutants survive.
 */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { declareValuePlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { build } from "esbuild";
import { SLOW_TESTS, TEST_FILES } from "./scope.js";

/** A test hangs if its simulated clock takes this many times the steps that it does without a mutant. */
const MOST_STEPS_FACTOR = 20;

globalThis.__stryker__ ??= {};
const stryker = globalThis.__stryker__;

/** Stryker's probes are calls, which slow the agent down several times. Once coverage is known, a comparison will do. */
function withFastProbes(source) {
  return source
    .replace(/stryCov_9fa48\((?:"\d+",? ?)+\)/g, "0")
    .replace(/stryMutAct_9fa48\("(\d+)"\)/g, "(globalThis.activeMutant === $1 && $&)");
}

async function loadTests(name, rewrite) {
  // Beside the support files, since they find the project's root by their own place.
  const outfile = resolve(`test/support/${name}-${process.pid}.mjs`);
  const shim = fileURLToPath(new URL("vitest.js", import.meta.url));
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^vitest$/ }, () => ({ path: shim }));
    bundler.onResolve({ filter: /^real-vitest$/ }, () => ({ path: "vitest", external: true }));
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: rewrite(readFileSync(path, "utf8")),
      loader: "ts",
    }));
  };
  const contents = [
    ...TEST_FILES.map((file) => `import "./${file}";`),
    'export { tests } from "vitest"; export { Clock } from "./sim/clocked/clock.ts";',
  ].join("\n");
  const options = { bundle: true, platform: "node", format: "esm", packages: "external", logLevel: "error" };
  await build({
    ...options,
    stdin: { contents, resolveDir: process.cwd() },
    outfile,
    plugins: [{ name, setup }],
  });
  const { tests, Clock } = await import(pathToFileURL(outfile).href);

  let stepsLeft;
  const { step } = Clock.prototype;
  Clock.prototype.step = function () {
    if (--stepsLeft < 0) throw new Error("The test does not end.");
    step.call(this);
  };
  const seen = new Map();
  return tests
    .filter((test) => !SLOW_TESTS.test(test.name))
    .map(({ name: title, run }) => {
      seen.set(title, (seen.get(title) ?? 0) + 1);
      const test = { name: `${title} #${seen.get(title)}`, mostSteps: 2 ** 30, steps: 0, ms: 0, kills: 0 };
      test.run = async () => {
        const before = process.cpuUsage();
        stepsLeft = test.mostSteps;
        await run();
        return { steps: test.mostSteps - stepsLeft, ms: process.cpuUsage(before).user / 1000 };
      };
      return test;
    });
}

const runner = {
  capabilities: () => ({ reloadEnvironment: true }),

  async init() {
    globalThis.activeMutant = -1;
    this.tests = await loadTests("fast", withFastProbes);
    for (const test of this.tests) {
      // The dry run tells of a test that fails.
      const { steps, ms } = await test.run().catch(() => test);
      Object.assign(test, { ms, mostSteps: MOST_STEPS_FACTOR * (steps + 1000) });
    }
  },

  async dryRun() {
    const tests = [];
    const loaded = await loadTests("covered", (source) => source);
    // No mutant is active while the tests load, so what runs then does not count as covered.
    if (stryker.mutantCoverage) stryker.mutantCoverage.static = {};
    for (const { name, run } of loaded) {
      stryker.currentTestId = name;
      const outcome = await run().then(
        ({ ms }) => ({ status: 0, timeSpentMs: ms }),
        (error) => ({ status: 1, timeSpentMs: 0, failureMessage: String(error) }),
      );
      tests.push({ id: name, name, ...outcome });
    }
    stryker.currentTestId = undefined;
    return { status: "complete", tests, mutantCoverage: stryker.mutantCoverage };
  },

  async mutantRun({ activeMutant, testFilter, hitLimit }) {
    // The cheapest kill comes first. Mutants arrive in the order of their places, so the last killers are the best bets.
    const promise = ({ kills, ms }) => (kills + 0.05) / (ms + 1);
    const tests = this.tests.filter(({ name }) => testFilter?.includes(name) ?? true);
    for (const test of this.tests) test.kills *= 0.9;
    globalThis.activeMutant = Number(activeMutant.id);
    Object.assign(stryker, { activeMutant: activeMutant.id, hitCount: 0, hitLimit: hitLimit + 100_000 });
    for (const [at, test] of tests.sort((a, b) => promise(b) - promise(a)).entries()) {
      try {
        await test.run();
      } catch (error) {
        test.kills++;
        return {
          status: "killed",
          killedBy: [test.name],
          failureMessage: String(error).slice(0, 200),
          nrOfTests: at + 1,
        };
      }
    }
    return { status: "survived", nrOfTests: tests.length };
  },
};

export const strykerPlugins = [declareValuePlugin(PluginKind.TestRunner, "warm", runner)];
