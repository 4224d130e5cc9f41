import { once } from "node:events";
import { type Engine, type Fleet, startFleet } from "../../deploy/host/fleet.ts";
import { clockMs } from "../../gateway/audit/entry.ts";
import type { Gateway } from "../../gateway/gateway.ts";
import { resourcesResultOf } from "../../gateway/resources-result.ts";
import { resultOf } from "../../gateway/result.ts";
import type { Switches } from "../../gateway/switches.ts";
import type { Plan } from "../../plan/plan.ts";
import { type AnyPlan, hasResources, layoutOf } from "../../plan/resources/any-plan.ts";
import { meterTopicsOf } from "../../protocol/connection.ts";
import { counted, duration } from "../../report/numbers.ts";
import { resourcesSummaryOf, summaryOf } from "../../report/terminal/run.ts";
import type { TextOptions } from "../../report/terminal/terminal.ts";
import { printable } from "../../report/text.ts";
import type { Amount, Overrides } from "../../scenario/scenario.ts";
import { list } from "../../scenario/wording.ts";
import { planAnyFile } from "../options.ts";
import { Progress, printResult, tell, warn } from "../output.ts";
import { playEvents } from "./events.ts";
import { playFaults } from "./faults.ts";
import { type Lifetime, withLifetime } from "./lifetime.ts";
import { setHint } from "./set-hint.ts";
import { brokerFor, meterFor, refuseIfRunning, type StageFlags, stateFolderFor } from "./stage.ts";
import { noticeOfState } from "./stored-state.ts";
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
function sourceOfTotal(plan: Plan, { view }: Gateway, isPlayed: boolean, hint: string): string | undefined {
  if (view.topics.total) return `A plain number on ${view.topics.total} sets the total.`;
  if (!plan.scenario.meter) return plan.obstacleToChange ? undefined : `To change the total: ${hint}`;
  const topics = list([...new Set(meterTopicsOf(plan))], "and");
  return isPlayed
    ? `The scenario's readings are played on ${topics}.`
    : `The total is the fallback until the meter is heard on ${topics}.`;
}

function setpointsOf({ scenario: { agents } }: Plan, amounts: Amount[][]): string {
  if (agents.length > MOST_SHOWN_SETPOINTS) return "";
  return `  ${agents.map(({ id }, i) => `${printable(id)} ${amounts[i]?.join(" ") ?? "?"}`).join(", ")}\n`;
}

function progressOf({ auditor, faults, verdict }: Gateway, left: number): string {
  if (verdict.verdict === "broken") return `Broken. ${printable(verdict.reasons[0])}`;
  if (!auditor.connected) return faults[0];
  const live = auditor.reports.filter((_, i) => auditor.contactOf(i, clockMs()) === "live");
  if (live.length < auditor.boards.length && verdict.verdict === "unknown")
    return `Unknown. ${printable(verdict.reasons[0])}`;
  const round = auditor.progress.earlierRounds + auditor.progress.round;
  return `${live.length} of ${counted(auditor.boards.length, "board")} live, at round ${round}${left ? `, ${counted(left, "event")} to come` : ""}`;
}

/** How a run ended, whatever its kind of plan. */
interface Run {
  gateway: Gateway;
  elapsedMs: number;
  /** What each board last told its device. */
  amounts: Amount[][];
  warnings: string[];
  failures: string[];
}

async function runFleet(file: string, whole: AnyPlan, flags: UpFlags, lifetime: Lifetime): Promise<Run> {
  const plan = layoutOf(whole);
  const { defer, signal } = lifetime;
  warnOfDevices(plan, flags);
  const stateFolder = await stateFolderFor(plan, flags, lifetime);
  const notice = flags.state && !hasResources(whole) && noticeOfState(plan, flags.state);
  if (notice) warn(notice);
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
  const { gateway, client } = await startWatching(whole, broker, { ...flags, http }, lifetime, switches);
  await refuseIfRunning(plan, gateway, client, broker.url, signal);
  const meter = await meterFor(plan, flags, brokerage, lifetime, client);
  const amounts: Amount[][] = [];
  fleet = await startFleet(whole, {
    broker,
    brokerOf: brokerage.ofBoard,
    engine: flags.engine,
    stateFolder,
    onWarning: warn,
    onAmounts: (index, told) => {
      amounts[index] = told;
    },
  });
  const startMs = clockMs();
  const stage = { plan, fleet, gateway, client, switches, meter };
  const changes = playEvents(stage, signal);
  const faults = playFaults(stage, signal);
  const left = (): number => changes.left + faults.left;
  defer(() => Promise.all([changes.ended, faults.ended]));
  if (!flags.untilSettled) {
    for (const warning of [...whole.warnings, ...faults.refusals, ...changes.refusals]) warn(warning);
    tell(`${counted(plan.startUnits.length, "board")} at ${broker.url} until Ctrl-C.`);
    const source =
      !hasResources(whole) &&
      sourceOfTotal(plan, gateway, meter !== undefined, setHint(file, flags, broker.url));
    if (source) tell(source);
  }

  const progress = new Progress();
  let settledMs: number | undefined;
  let busySinceMs = startMs;
  let told = "";
  while (!signal.aborted) {
    await once(gateway, "review");
    if (!gateway.settled || left()) {
      if (settledMs !== undefined) busySinceMs = clockMs();
      settledMs = undefined;
      progress.show(() => progressOf(gateway, left()));
    } else if (settledMs === undefined) {
      settledMs = clockMs();
      progress.end();
      if (flags.untilSettled) break;
      // Most readings and demands change nothing.
      const setpoints = setpointsOf(plan, amounts);
      if (plan.scenario.version === 2 && told === setpoints + gateway.verdict.verdict) continue;
      told = setpoints + gateway.verdict.verdict;
      printVerdict(process.stderr, gateway.verdict, `Settled after ${duration(settledMs - busySinceMs)}. `);
      process.stderr.write(setpoints);
    }
  }
  progress.end();
  gateway.stop();
  return {
    gateway,
    elapsedMs: (settledMs ?? clockMs()) - startMs,
    amounts,
    warnings: [...faults.refusals, ...changes.refusals],
    failures: left() ? [`It was stopped with ${counted(left(), "event")} still to play.`] : [],
  };
}

function conclude<Result extends Pick<Run, "warnings" | "failures">>(
  result: Result,
  { warnings, failures }: Run,
  textOf: (result: Result, options: TextOptions) => string,
  json?: boolean,
): void {
  result.warnings.push(...warnings);
  result.failures.push(...failures);
  printResult(result, textOf, json);
  if (result.failures.length) process.exitCode = 1;
}

export async function up(file: string, flags: UpFlags): Promise<void> {
  const planned = await planAnyFile(file, flags);
  await withLifetime(async (lifetime) => {
    const run = await runFleet(file, "optimum" in planned ? planned.plan : planned, flags, lifetime);
    // It is graded before the clean-up, in which the boards go silent.
    if ("optimum" in planned)
      conclude(resourcesResultOf(planned, run.gateway, run.amounts), run, resourcesSummaryOf, flags.json);
    else conclude(resultOf(run.gateway, run.elapsedMs), run, summaryOf, flags.json);
  }, flags.timeout);
}
