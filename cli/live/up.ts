import { once } from "node:events";
import { type Engine, type Fleet, startFleet } from "../../deploy/host/fleet.ts";
import { clockMs } from "../../gateway/audit/entry.ts";
import type { Gateway } from "../../gateway/gateway.ts";
import { resultOf } from "../../gateway/result.ts";
import type { Switches } from "../../gateway/switches.ts";
import type { Result } from "../../grade/result.ts";
import type { Plan } from "../../plan/plan.ts";
import { deviceAmount } from "../../plan/problem/coefficients.ts";
import { meterTopicsOf } from "../../protocol/connection.ts";
import { counted, duration } from "../../report/numbers.ts";
import { summaryOf } from "../../report/terminal/run.ts";
import { printable } from "../../report/text.ts";
import type { Overrides } from "../../scenario/scenario.ts";
import { list } from "../../scenario/wording.ts";
import { planFile } from "../options.ts";
import { Progress, printResult, tell, warn } from "../output.ts";
import { playEvents } from "./events.ts";
import { playFaults } from "./faults.ts";
import { type Lifetime, withLifetime } from "./lifetime.ts";
import { brokerFor, meterFor, refuseIfRunning, type StageFlags, stateFolderFor } from "./stage.ts";
import { printVerdict, startWatching, type WatchFlags } from "./watch.ts";

interface UpFlags extends Overrides, StageFlags, WatchFlags {
  engine: Engine;
  timeout?: number;
}

/** More would not fit a line. */
const MOST_SHOWN_SETPOINTS = 12;

function warnOfDevices({ scenario }: Plan, { engine, broker }: UpFlags): void {
  if (!scenario.agents.some(({ output, demand }) => output ?? demand)) return;
  if (engine !== "node")
    warn("only Node agents have an output and a demand, so no device is driven or heard.");
  else if (broker === undefined)
    warn(
      "the built-in broker cannot be reached from another machine. Name your devices' broker with --broker.",
    );
}

/** Where the total comes from. A name is escaped in a topic, so nobody should have to guess it. */
function sourceOfTotal(plan: Plan, { view }: Gateway, isPlayed: boolean): string | undefined {
  if (view.topics.total) return `A plain number on ${view.topics.total} sets the total.`;
  if (!plan.scenario.meter) return undefined;
  const topics = list([...new Set(meterTopicsOf(plan))], "and");
  return isPlayed
    ? `The scenario's readings are played on ${topics}.`
    : `The total is the fallback until the meter is heard on ${topics}.`;
}

function setpointsOf(plan: Plan, { auditor }: Gateway): string {
  const { version, agents } = plan.scenario;
  if (version !== 2 || agents.length > MOST_SHOWN_SETPOINTS) return "";
  const amounts = auditor.reports.map((report, i) => deviceAmount(plan, i, report?.setpointUnits ?? 0));
  return `  ${agents.map(({ id }, i) => `${printable(id)} ${amounts[i]}`).join(", ")}\n`;
}

function progressOf({ auditor }: Gateway, left: number): string {
  const live = auditor.reports.filter((_, i) => auditor.contactOf(i, clockMs()) === "live");
  const round = auditor.progress.earlierRounds + auditor.progress.round;
  return `${live.length} of ${counted(auditor.boards.length, "board")} live, at round ${round}${left ? `, ${counted(left, "event")} to come` : ""}`;
}

async function runFleet(plan: Plan, flags: UpFlags, lifetime: Lifetime): Promise<Result> {
  const { defer, signal } = lifetime;
  warnOfDevices(plan, flags);
  const stateFolder = await stateFolderFor(plan, flags, lifetime);
  const brokerage = await brokerFor(plan, flags, lifetime);
  const { broker, links } = brokerage;
  let fleet: Fleet | undefined;
  const off = new Set<number>();
  const switches: Switches = {
    links,
    isPowered: (board) => !off.has(board),
    setPower: async (board, on) => {
      if (!fleet) throw new Error("The fleet is still starting.");
      if (on) off.delete(board);
      else off.add(board);
      await (on ? fleet.powerOn(board) : fleet.powerOff(board));
    },
  };
  // Deferred before the gateway is, so that the log ends while the boards still run.
  defer(() => fleet?.stop());

  const http = flags.http ?? (flags.untilSettled ? undefined : { host: "127.0.0.1", port: 0 });
  const { gateway, client } = await startWatching(plan, broker, { ...flags, http }, lifetime, switches);
  await refuseIfRunning(plan, gateway, client, broker.url, signal);
  const meter = await meterFor(plan, flags, brokerage, lifetime);
  fleet = await startFleet(plan, {
    broker,
    brokerOf: brokerage.ofBoard,
    engine: flags.engine,
    stateFolder,
    onWarning: warn,
  });
  const startMs = clockMs();
  const stage = { plan, fleet, gateway, client, switches, meter };
  const changes = playEvents(stage, signal);
  const faults = playFaults(stage, signal);
  const left = (): number => changes.left + faults.left;
  defer(() => Promise.all([changes.ended, faults.ended]));
  if (!flags.untilSettled) {
    for (const refusal of [...faults.refusals, ...changes.refusals]) warn(refusal);
    tell(`${counted(plan.startUnits.length, "board")} at ${broker.url}. Ctrl-C stops them.`);
    const source = sourceOfTotal(plan, gateway, meter !== undefined);
    if (source) tell(source);
  }

  const progress = new Progress();
  let settledMs: number | undefined;
  let told = "";
  while (!signal.aborted) {
    await once(gateway, "review");
    if (!gateway.settled || left()) {
      settledMs = undefined;
      progress.show(() => progressOf(gateway, left()));
    } else if (settledMs === undefined) {
      settledMs = clockMs();
      progress.end();
      if (flags.untilSettled) break;
      // Under a meter, most readings change nothing.
      const setpoints = setpointsOf(plan, gateway);
      if (setpoints && told === setpoints + gateway.verdict.verdict) continue;
      told = setpoints + gateway.verdict.verdict;
      printVerdict(process.stderr, gateway.verdict, `Settled after ${duration(settledMs - startMs)}. `);
      process.stderr.write(setpoints);
    }
  }
  progress.end();
  gateway.stop();
  const result = resultOf(gateway, (settledMs ?? clockMs()) - startMs);
  result.warnings.push(...faults.refusals, ...changes.refusals);
  if (left()) result.failures.push(`It was stopped with ${counted(left(), "event")} still to play.`);
  return result;
}

export async function up(file: string, flags: UpFlags): Promise<void> {
  const plan = await planFile(file, flags);
  const result = await withLifetime((lifetime) => runFleet(plan, flags, lifetime), flags.timeout);
  printResult(result, summaryOf, flags.json);
  if (result.failures.length) process.exitCode = 1;
}
