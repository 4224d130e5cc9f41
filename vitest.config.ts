import { defaultExclude, defineConfig } from "vitest/config";

/** A file that replaces a module needs a process of its own. */
const MOCKED = "test/**/*.mocked.test.ts";

const shared = {
  // These only end a hang. A very busy machine can be twenty times slower.
  testTimeout: 600_000,
  hookTimeout: 600_000,
};

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    // Live tests mostly wait, so every core gets a worker.
    maxWorkers: "100%",
    projects: [
      // A worker keeps its modules from file to file: to load and warm them costs more than most files' tests.
      {
        test: {
          ...shared,
          name: "all",
          include: ["test/**/*.test.ts"],
          exclude: [...defaultExclude, MOCKED],
          isolate: false,
        },
      },
      { test: { ...shared, name: "mocked", include: [MOCKED] } },
    ],
  },
});
