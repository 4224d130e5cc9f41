import { defineConfig } from "vitest/config";

/** Apart from the suite, since it needs the npm registry: npm run test:install */
export default defineConfig({
  test: { include: ["test/install/*.check.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
});
