import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of a file in the reference folder beside the checkout; skips the test where it is absent. */
export function sharedFile(context, name) {
  const path = fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));
  context.skip(!existsSync(path), `../shared/${name} is absent`);
  return path;
}
