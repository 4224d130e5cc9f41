/** `sumkeep torture` when it has something to find. */
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratchFolder, sumkeep } from "../../support/cli.ts";

/** A copy of the built command, with one piece of its code replaced. It runs in its own folder. */
function sumkeepWith(sound, faulty) {
  const cwd = scratchFolder();
  for (const name of ["package.json", "dist/cli", "dist/chunks"])
    cpSync(join(root, name), join(cwd, name), { recursive: true });
  symlinkSync(realpathSync(join(root, "node_modules")), join(cwd, "node_modules"), "junction");
  const paths = readdirSync(join(cwd, "dist/chunks")).map((name) => join(cwd, "dist/chunks", name));
  const holders = paths.filter((path) => sound.test(readFileSync(path, "utf8")));
  expect(holders).not.toEqual([]);
  for (const path of holders) writeFileSync(path, readFileSync(path, "utf8").replace(sound, faulty));
  const run = (...args) =>
    spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], { cwd, encoding: "utf8" });
  return { cwd, run };
}

test("a failure is shrunk and written as a scenario, which run replays", () => {
  // A version 2 board whose records show nothing paid.
  const { cwd, run } = sumkeepWith(/\[link\.generation, link\.paid, /, "[link.generation, 0, ");
  const tortured = run("torture", "--runs", "2", "--seed", "2");
  const [{ file }] = JSON.parse(tortured.stdout).failures;
  const text = readFileSync(join(cwd, file), "utf8");
  const replayed = run("run", file);
  expect([tortured.status, replayed.status]).toEqual([1, 1]);
  expect(text).toContain(`# ${JSON.parse(replayed.stdout).failures[0]}`);
  expect(text.match(/atMs/g).length).toBeLessThan(4);
  expect(sumkeep(["run", file], { cwd }).status).toBe(0);
});

test("a torture fails if it is long enough to reach every rare state, and has not", () => {
  const { status, stdout } = sumkeepWith(/runs < \S+ \* SUBJECTS\.length/, "runs < 2").run(
    "torture",
    "--runs",
    "2",
  );
  const { failures, unreached } = JSON.parse(stdout);
  expect([status, failures]).toEqual([1, []]);
  expect(unreached).toContain("a neighbor reboots again and again");
});
