/** Reads the command line, and turns what a command throws into an exit code. */
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError } from "../../scenario/input-error.ts";

export async function runProgram(adders: ((program: Command) => void)[]): Promise<void> {
  const { version } = createRequire(import.meta.url)("sumkeep/package.json");

  const program = new Command("sumkeep")
    .description(
      "Split a fixed total across a fleet at the least cost, and never hand out more than there is.",
    )
    .version(version)
    .showHelpAfterError("Add --help to see how it is used.")
    .exitOverride();
  for (const add of adders) add(program);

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
}
