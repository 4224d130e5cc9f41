/** What passes between `sumkeep run` and the simulation of each kind of plan. */
import type { TextOptions } from "../../report/terminal/terminal.ts";
import type { Overrides } from "../../scenario/scenario.ts";
import type { WholeFile } from "../files/write-file.ts";
import type { Progress } from "../output.ts";

export interface RunFlags extends Overrides {
  rounds?: number;
  trace?: string;
  setpoints?: string;
  report?: string;
  continuous?: boolean;
  json?: boolean;
}

/** Runs the fleet, and writes to these as it goes. Its flags are checked by then, before any file was opened. */
export type Simulation = (outputs: {
  progress: Progress;
  trace?: WholeFile;
  setpoints?: WholeFile;
}) => Promise<{
  name?: string;
  result: { failures: string[] };
  summary(options: TextOptions): string;
  /** There only if the run was recorded. */
  page?(title: string): Promise<string>;
}>;
