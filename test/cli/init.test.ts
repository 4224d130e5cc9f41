import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { load, plan, simulate } from "../../library/index.ts";
import { root, scratchFolder, sumkeep } from "../support/cli.ts";

function starter(...flags) {
  const cwd = scratchFolder();
  const run = (...args) => sumkeep(args, { cwd });
  expect(run("init", ...flags)).toMatchObject({ status: 0, stdout: expect.stringContaining("sumkeep.yaml") });
  return { cwd, run, file: join(cwd, "sumkeep.yaml") };
}

// Worked out by hand: the servers lack 2, 1 and 2 cores, and gas and diesel meet at a price of 0.24.
test.each([
  [[], [16, 8, 8], "25"],
  [["--for", "servers"], [6, 5, 1], "10"],
  [["--for", "generators"], [120, 140, 40], "250"],
])("init %j runs as it is, and with all of its suggestions taken", async (flags, amounts, lastTotal) => {
  const { file } = starter(...flags);
  const resultOf = async () => simulate(plan(await load(file)));
  const { agents, failures, warnings } = await resultOf();
  expect([failures, warnings]).toEqual([[], []]);
  for (const [i, amount] of amounts.entries()) expect(agents[i].setpoint / amount).toBeCloseTo(1, 1);
  const text = readFileSync(file, "utf8");
  expect(text).toMatch(/^version: 2$/m);
  writeFileSync(file, text.replace(/^( *)# (?!yaml-)/gm, "$1"));
  expect(await resultOf()).toMatchObject({
    total: lastTotal,
    failures: [],
    warnings: [],
    agents: [{}, {}, { setpoint: "0" }],
  });
});

test("the starter names the schema", () => {
  const [, schema] = /^# yaml-language-server: \$schema=(\S+)\n/.exec(readFileSync(starter().file, "utf8"));
  expect(readFileSync(new URL(schema), "utf8")).toBe(
    readFileSync(join(root, "schema/scenario.schema.json"), "utf8"),
  );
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
    ["servers", /--for servers/],
    ["no/site.yaml", /folder does not exist/],
  ]) {
    expect(run("init", name)).toMatchObject({ status: 2, stderr: expect.stringMatching(reason) });
    expect(existsSync(join(cwd, name))).toBe(false);
  }
});
