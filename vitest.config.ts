import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/build.ts",
    // Live tests mostly wait, so every core gets a worker.
    maxWorkers: "100%",
    // These only end a hang. A very busy machine can be twenty times slower.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
