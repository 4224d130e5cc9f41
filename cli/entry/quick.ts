/** The program with `run` and `plan` alone. Their start is most of their time, so this is built as one file. */
import { addRunCommands } from "../run.ts";
import { runProgram } from "./program.ts";

void runProgram([addRunCommands]);
