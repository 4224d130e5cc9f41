import { programBuilder } from "../../deploy/build/program.ts";
import { flashProgram } from "../../deploy/flash/flash.ts";
import { printJson, tell } from "../output.ts";
import { indexOfAgent, type ProgramFlags, planAndWarn, siteOf } from "./flags.ts";

export async function flash(
  file: string,
  flags: ProgramFlags & { agent: string; port: string; baud?: number },
): Promise<void> {
  const plan = await planAndWarn(file, flags);
  const index = indexOfAgent(plan, file, flags.agent);
  const { text } = await (await programBuilder(plan, siteOf(plan, flags)))(index);
  const { board, port } = flags;
  const verified = await flashProgram(text, { board, port, baudRate: flags.baud, onStep: tell });
  if (!verified) {
    tell(
      `${port}: the program did not read back as it was written, so it has been erased. Check the cable, and that the board's Storage has room.`,
    );
    process.exitCode = 1;
  }
  if (flags.json) printJson({ id: flags.agent, board, port, bytes: text.length, verified });
  else if (verified)
    process.stdout.write(`${flags.agent} is on the board at ${port}, and starts at every power-on.\n`);
}
