/** The program with every command. */
import { addBoardCommands } from "../boards/commands.ts";
import { addBudgetCommands } from "../budget/commands.ts";
import { addInitCommand } from "../init.ts";
import { addLiveCommands } from "../live/commands.ts";
import { addPaperCommand } from "../paper.ts";
import { addRunCommands } from "../run.ts";
import { addTortureCommand } from "../torture.ts";
import { addUpgradeCommand } from "../upgrade.ts";
import { runProgram } from "./program.ts";

await runProgram([
  addInitCommand,
  addUpgradeCommand,
  addRunCommands,
  addBudgetCommands,
  addTortureCommand,
  addPaperCommand,
  addBoardCommands,
  addLiveCommands,
]);
