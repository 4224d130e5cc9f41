import { type BoardName, profileOf } from "../../deploy/build/boards.ts";
import { type Program, programBuilder } from "../../deploy/build/program.ts";
import { flashProgram } from "../../deploy/flash/flash.ts";
import { printJson, tell, warn } from "../output.ts";
import { indexOfAgent, type ProgramFlags, planAndWarn, siteOf, warnOfWear } from "./flags.ts";

export async function flash(
  file: string,
  flags: Omit<ProgramFlags, "board"> & { board?: BoardName; agent: string; port: string; baud?: number },
): Promise<void> {
  const plan = await planAndWarn(file, flags);
  const index = indexOfAgent(plan, file, flags.agent);
  const { port } = flags;
  async function programFor(board: BoardName): Promise<Program> {
    const program = await (await programBuilder(plan, siteOf(plan, { ...flags, board })))(index);
    warnOfWear(plan, board, new Map([[index, program]]));
    if (port.startsWith("tcp://") && profileOf(board).wifi && !flags.console)
      warn(
        "the program closes the board's network console, so the next flash needs a cable. --console keeps it open.",
      );
    return program;
  }
  // Where the kind is given, what cannot be built is refused before the port is opened.
  const built = flags.board && (await programFor(flags.board));
  const { board, bytes, verified } = await flashProgram(async (found) => built ?? programFor(found), {
    board: flags.board,
    port,
    baudRate: flags.baud,
    onStep: tell,
  });
  if (!verified) {
    tell(
      `${port}: the program did not read back as it was written, so it has been erased. Check the cable, and that the board's Storage has room.`,
    );
    process.exitCode = 1;
  }
  if (flags.json) printJson({ id: flags.agent, board, port, bytes, verified });
  else if (verified)
    process.stdout.write(`${flags.agent} is on the board at ${port}, and starts at every power-on.\n`);
}
