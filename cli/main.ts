#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError } from "../scenario/input-error.ts";
import { addBoardCommands } from "./boards/commands.ts";
import { addBudgetCommands } from "./budget/commands.ts";
import { addInitCommand } from "./init.ts";
import { addLiveCommands } from "./live/commands.ts";
import { addPaperCommand } from "./paper.ts";
import { addRunCommands } from "./run.ts";
import { addTortureCommand } from "./torture.ts";
import { addUpgradeCommand } from "./upgrade.ts";

const { version } = createRequire(import.meta.url)("sumkeep/package.json");

const program = new Command("sumkeep")
  .description("Split a fixed total across a fleet at the least cost, and never hand out more than there is.")
  .version(version)
  .showHelpAfterError("Add --help to see how it is used.")
  .exitOverride();
addInitCommand(program);
addUpgradeCommand(program);
addRunCommands(program);
addBudgetCommands(program);
addTortureCommand(program);
addPaperCommand(program);
addBoardCommands(program);
addLiveCommands(program);

// A reader such as `head` may close the pipe early; that is its business.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError) {
    process.stderr.write(`${error.message}\n`);
    process.exitCode = 2;
  } else throw error;
}
