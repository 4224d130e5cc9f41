import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.ts";

// The linter holds the other folders' import directions, but cannot tell a type from a value.
test("report/ imports only types from other folders", () => {
  const folder = join(root, "report");
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const imports = files.flatMap((name) =>
    [...readFileSync(join(folder, name), "utf8").matchAll(/^import [^;]*"(\.[^"]*)";/gm)]
      .filter(([, path]) => !join(folder, name, "..", path).startsWith(folder))
      .map(([line]) => line),
  );
  expect(imports.length).toBeGreaterThan(5);
  expect(imports.filter((line) => !line.startsWith("import type "))).toEqual([]);
});
