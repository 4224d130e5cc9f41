import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratchFolder, sumkeep } from "../support/cli.ts";

function starter() {
  const cwd = scratchFolder();
  const run = (...args) => sumkeep(args, { cwd });
  expect(run("init")).toMatchObject({ status: 0, stdout: expect.stringContaining("sumkeep.yaml") });
  return { cwd, run, file: join(cwd, "sumkeep.yaml") };
}

test("the starter runs as it is, and names the schema", () => {
  const { run, file } = starter();
  const { status, stdout } = run("run", "sumkeep.yaml", "--json");
  const { agents, warnings } = JSON.parse(stdout);
  expect([status, warnings]).toEqual([0, []]);
  // 16 A are short, and the workshop bears half as much of that as each of the others.
  expect(agents.map((agent) => Number(agent.setpoint))).toEqual(
    [12.8, 9.6, 9.6].map((amps) => expect.closeTo(amps, 2)),
  );
  const [, schema] = /^# yaml-language-server: \$schema=(\S+)\n/.exec(readFileSync(file, "utf8"));
  expect(readFileSync(new URL(schema), "utf8")).toBe(
    readFileSync(join(root, "schema/scenario.schema.json"), "utf8"),
  );
});

test("the starter runs with all of its suggestions taken", () => {
  const { run, file } = starter();
  writeFileSync(file, readFileSync(file, "utf8").replace(/^( *)# (?!yaml-)/gm, "$1"));
  const { status, stdout } = run("run", file, "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { total: "25", warnings: [], agents: [{}, {}, { setpoint: "0" }] },
  ]);
});

test("init replaces a file only when told to", () => {
  const { cwd, run, file } = starter();
  writeFileSync(file, "mine");
  expect(run("init")).toMatchObject({ status: 2, stderr: expect.stringMatching(/exists already.*--force/) });
  expect(readFileSync(file, "utf8")).toBe("mine");
  expect(JSON.parse(run("init", "--force", "--json").stdout).file).toBe("sumkeep.yaml");
  expect(readFileSync(file, "utf8")).toContain("agents:");

  symlinkSync("absent.yaml", join(cwd, "link.yaml"));
  for (const [name, reason] of [
    ["link.yaml", /exists already/],
    ["site.json", /is YAML/],
    ["no/site.yaml", /folder does not exist/],
  ]) {
    expect(run("init", name)).toMatchObject({ status: 2, stderr: expect.stringMatching(reason) });
    expect(existsSync(join(cwd, name))).toBe(false);
  }
});
