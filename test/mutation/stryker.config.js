import { SOURCES, VERSION } from "./scope.js";

export default {
  mutate: SOURCES,
  mutator: { excludedMutations: ["StringLiteral"] },
  plugins: [import.meta.resolve("./runner.js")],
  testRunner: "warm",
  coverageAnalysis: "perTest",
  concurrency: 1,
  // Stryker ends a loop by counting its turns. This is only for a hang that it cannot count.
  timeoutMS: 60_000,
  // TypeScript 7 has no API with which Stryker could rewrite the tsconfig, and esbuild needs no types.
  tsconfigFile: "none",
  disableTypeChecks: false,
  ignorePatterns: ["/dist", "/docs"],
  cleanTempDir: "always",
  reporters: ["json"],
  jsonReporter: { fileName: `test/mutation/out/version-${VERSION}.json` },
};
