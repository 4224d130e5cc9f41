/** npm run test:mutation [-- VERSION]. Each version has its own sources and tests; see scope.js. */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { VERSIONS } from "./scope.js";

const asked = process.argv.slice(2);
if (!asked.every((version) => Object.hasOwn(VERSIONS, version))) {
  console.error("The versions are 1 and 2.\nExample:\n  npm run test:mutation -- 2");
  process.exit(2);
}

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const stryker = [here("node_modules/@stryker-mutator/core/bin/stryker.js"), "run", here("stryker.config.js")];
for (const VERSION of asked.length > 0 ? asked : Object.keys(VERSIONS)) {
  const options = { cwd: here("../.."), env: { ...process.env, VERSION }, stdio: "inherit" };
  const passes = (args) => spawnSync(process.execPath, args, options).status === 0;
  if (!(passes(stryker) && passes([here("judge.js")]))) process.exitCode = 1;
}
