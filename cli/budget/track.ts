/** `sumkeep track`. */
import { basename } from "node:path";
import { makePlan } from "../../plan/make-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { trackPage } from "../../report/pages/track.ts";
import { progressText } from "../../report/table-clock.ts";
import { trackText } from "../../report/terminal/track.ts";
import { loadServers } from "../../scenario/events/servers.ts";
import { InputError } from "../../scenario/input-error.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { LoadedScenario } from "../../scenario/scenario.ts";
import { track as replay } from "../../sim/track/track.ts";
import { refuseSameFile } from "../files/same-file.ts";
import { openWhole } from "../files/write-file.ts";
import { type FileFlags, overridesOf } from "../options.ts";
import { Progress, printResult } from "../output.ts";

export interface TrackFlags extends Omit<FileFlags, "bits"> {
  bits: number[];
  report?: string;
  json?: boolean;
}

async function read(file: string | undefined, flags: FileFlags): Promise<LoadedScenario> {
  if (file !== undefined) return loadScenario(file, overridesOf(flags));
  if (flags.events !== undefined) return loadServers(flags.events, overridesOf(flags));
  throw new InputError("Name a scenario, or a table of workloads with --events.");
}

/** The paper's uniform quantizer, unless the file names a map, with nothing but the bits to decide its level. */
function withBits(loaded: LoadedScenario, bits: number): LoadedScenario {
  const { epsilon: _, channel, protocol, ...rest } = loaded.scenario;
  const { q: __, ...map } = protocol?.map ?? { type: "uniform" };
  return { ...loaded, scenario: { ...rest, channel: { ...channel, bits }, protocol: { ...protocol, map } } };
}

function planToTrack(loaded: LoadedScenario): Plan {
  const { locate, warnings } = loaded;
  const plan = makePlan({ ...loaded, warnings: [...warnings] });
  const refuse = (fault: string): never => {
    throw new InputError(`${locate([])}: ${fault}`);
  };
  if (plan.site) refuse("a site sends no gradients, so it has no bit budget. See its day with run --report.");
  if (plan.membership !== "fixed")
    refuse("track follows one fleet. Leave out the agents' joining and leaving.");
  if (!plan.scenario.events?.length) refuse("nothing changes, so there is nothing to follow. Add --events.");
  return plan;
}

export async function track(file: string | undefined, { bits, ...flags }: TrackFlags): Promise<void> {
  refuseSameFile([file, flags.events, flags.report]);
  const loaded = await read(file, flags);
  const own = planToTrack(loaded);
  const plans = [
    ...bits.toSorted((one, other) => one - other).map((count) => planToTrack(withBits(loaded, count))),
    own,
  ];
  const report = flags.report === undefined ? undefined : openWhole(flags.report);
  const progress = new Progress();
  const { clock } = loaded;
  const result = replay(plans, (name, ms) => progress.show(() => `${name}, ${progressText(ms, clock)}`));
  progress.end();
  report?.write(trackPage(loaded.scenario.name ?? basename(file ?? flags.events ?? ""), result, clock));
  report?.commit();
  printResult(result, (_, options) => trackText(result, options, clock), flags.json);
  process.exitCode = result.failures.length > 0 ? 1 : 0;
}
