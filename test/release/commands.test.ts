import { expect, test } from "vitest";
import { recorded, today } from "./builds.ts";
import { outcomeOf, usageOf } from "./commands.ts";
import { lossesOf } from "./shapes.ts";

/**
 * These defaults now follow from the file or the board, so the help names no value. They are the release's wherever
 * that worked: test/sim/tune/tune.test.ts and test/deploy/flash/flash.test.ts hold them to it.
 */
const WORKED_OUT = ["tune --minimize", "flash --board"];

test.for(Object.entries(recorded("usage")))(
  "sumkeep %s --help lists all that the release took",
  async ([command, released], context) => {
    const usage = await usageOf(context, today, command);
    expect(usage.status).toBe(0);
    expect(usage.commands).toEqual(expect.arrayContaining(released.commands));
    expect(usage.arguments.slice(0, released.arguments.length)).toEqual(released.arguments);
    expect(usage.arguments.slice(released.arguments.length).join()).not.toContain("required");
    for (const [name, { choices, ...flag }] of Object.entries(released.flags)) {
      const isWorkedOut = WORKED_OUT.includes(`${command} ${name}`);
      expect(usage.flags[name], name).toMatchObject(isWorkedOut ? { argument: flag.argument } : flag);
      if (choices) expect(usage.flags[name].choices, name).toEqual(expect.arrayContaining(choices));
    }
  },
);

/** The release called this run a success, though it leaves 3 A idle that its chargers could take. */
const WRONGLY_PASSED = /^run examples\/chargers\.csv --total 50 /;

test.for(Object.entries(recorded("outcomes")))(
  "sumkeep %s keeps its exit code, keys and files",
  async ([call, released], context) => {
    const { status, stderr, shape, files } = await outcomeOf(context, today, call);
    expect(status, stderr).toBe(WRONGLY_PASSED.test(call) ? 1 : released.status);
    expect(lossesOf(released.shape, shape)).toEqual([]);
    for (const [name, columns] of Object.entries(released.files)) {
      expect(files[name]?.slice(0, columns.length), name).toEqual(columns);
    }
  },
);
