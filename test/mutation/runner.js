/**
 * A Stryker test runner that loads the tests once, and keeps them warm. Stryker's vitest and command runners load them
 * anew for each mutant, which takes far longer than most mutants survive.
 */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { declareValuePlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { build } from "esbuild";
import { TEST_FILES } from "./scope.js";

globalThis.__stryker__ ??= {};
const stryker = globalThis.__stryker__;

async function bundleTests() {
  // Beside the support files, since they find the project's root by their own place.
  const outfile = resolve(`test/support/mutated-${process.pid}.mjs`);
  const shim = fileURLToPath(new URL("vitest.js", import.meta.url));
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^vitest$/ }, () => ({ path: shim }));
    bundler.onResolve({ filter: /^real-vitest$/ }, () => ({ path: "vitest", external: true }));
  };
  const contents = [
    ...TEST_FILES.map((file) => `import "./${file}";`),
    'export { tests } from "vitest";',
  ].join("\n");
  const options = { bundle: true, platform: "node", format: "esm", packages: "external", logLevel: "error" };
  await build({
    ...options,
    stdin: { contents, resolveDir: process.cwd() },
    outfile,
    plugins: [{ name: "vitest", setup }],
  });
  return pathToFileURL(outfile).href;
}

async function loadTests(url) {
  const { tests } = await import(url);
  return tests.map(({ name, run }, at) => ({ name: `${name} #${at}`, run }));
}

async function firstFailure(tests) {
  for (const { name, run } of tests) {
    try {
      await run();
    } catch (error) {
      return { status: "killed", killedBy: [name], failureMessage: String(error).slice(0, 200) };
    }
  }
  return undefined;
}

const runner = {
  capabilities: () => ({ reloadEnvironment: true }),

  async init() {
    this.url = await bundleTests();
    this.tests = await loadTests(this.url);
  },

  async dryRun() {
    const tests = [];
    for (const test of this.tests) {
      stryker.currentTestId = test.name;
      const { failureMessage } = (await firstFailure([test])) ?? {};
      tests.push({
        id: test.name,
        name: test.name,
        status: failureMessage ? 1 : 0,
        timeSpentMs: 1,
        failureMessage,
      });
    }
    stryker.currentTestId = undefined;
    return { status: "complete", tests, mutantCoverage: stryker.mutantCoverage };
  },

  async mutantRun({ activeMutant: { id }, mutantActivation, testFilter, hitLimit }) {
    Object.assign(stryker, { activeMutant: id, hitCount: 0, hitLimit: hitLimit + 100_000 });
    const covering = this.tests.filter(({ name }) => testFilter?.includes(name) ?? true);
    let failure = await firstFailure(covering);
    // A constant is computed as its file loads, so that takes a load with the mutant active.
    if (!failure && mutantActivation === "static")
      failure = await firstFailure(await loadTests(`${this.url}?${id}`));
    // A mutant that has spoiled what the tests share would get the next ones killed for nothing.
    stryker.activeMutant = undefined;
    if (failure && (await firstFailure(covering))) this.tests = await loadTests(`${this.url}?after-${id}`);
    return { status: "survived", nrOfTests: covering.length, ...failure };
  },
};

export const strykerPlugins = [declareValuePlugin(PluginKind.TestRunner, "warm", runner)];
