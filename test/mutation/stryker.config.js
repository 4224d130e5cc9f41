import { SOURCES, VERSION } from "./scope.js";

export default {
  mutate: SOURCES,
  mutator: { excludedMutations: ["StringLiteral"] },
  plugins: [import.meta.resolve("./runner.js")],
  testRunner: "warm",
  coverageAnalysis: "perTest",
  concurrency: 1,
  // The runner ends a hang by counting. This is only for one that it cannot count.
  timeoutMS: 60_000,
  dryRunTimeoutMinutes: 20,
  // TypeScript 7 has no API with which Stryker could rewrite the tsconfig, and esbuild needs no types.
  tsconfigFile: "none",
  disableTypeChecks: false,
  ignorePatterns: ["/dist", "/docs"],
  incremental: true,
  incrementalFile: `test/mutation/out/version-${VERSION}.json`,
  reporters: ["progress-append-only"],
};
