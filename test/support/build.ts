import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Tests run the built command, so each test run builds it first. */
export default function build() {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { cwd: root, stdio: "inherit" });
}
