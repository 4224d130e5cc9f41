import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { wantsColor } from "../../cli/output.ts";
import { root, sumkeep } from "../support/cli.ts";

const COMMANDS =
  "init upgrade run plan sweep merge track tune torture paper build flash agent up gateway set verify".split(
    " ",
  );

test("--help lists every command, and so does the manual", () => {
  const listed = [...sumkeep(["--help"]).stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => name);
  expect(listed.toSorted()).toEqual(COMMANDS.toSorted());
  const manual = readFileSync(join(root, "docs/commands.md"), "utf8");
  expect(COMMANDS.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});

test.each(COMMANDS)("%s --help has an example", (name) => {
  expect(sumkeep([name, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`\n  sumkeep ${name} `),
  });
});

test("--version prints the package's", () => {
  expect(sumkeep(["--version"]).stdout.trim()).toBe(
    JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version,
  );
});

test.each([
  [[], /Usage: sumkeep/],
  [["rnu"], /Did you mean run\?/],
  [["run"], /missing required argument 'file'/],
  [["run", "nowhere.json"], /nowhere\.json/],
  [["run", "examples/cpu.json", "--epsilom", "1"], /Did you mean --epsilon\?/],
  [["run", "examples/cpu.json", "--rounds", "many"], /--rounds.*Write a number/],
  [["run", "examples/chargers.csv"], /--total/],
  [["plan", "examples/cpu.json", "--agent", "s13"], /no agent "s13"/],
])("sumkeep %j exits with 2, and says what to do", (args, advice) => {
  expect(sumkeep(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(advice) });
});

test("color is for a terminal alone, and NO_COLOR turns it off", () => {
  const colors = (isTTY, variables) => {
    const kept = process.env;
    process.env = variables;
    const wanted = wantsColor({ isTTY });
    process.env = kept;
    return wanted;
  };
  expect([
    colors(true, {}),
    colors(false, {}),
    colors(true, { NO_COLOR: "1" }),
    colors(true, { TERM: "dumb" }),
  ]).toEqual([true, false, false, false]);
});
