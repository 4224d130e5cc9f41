import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Engine, type Fleet, startFleet } from "../../deploy/host/fleet.ts";
import { clockMs } from "../../gateway/audit/entry.ts";
import type { Gateway } from "../../gateway/gateway.ts";
import { resultOf } from "../../gateway/result.ts";
import type { Switches } from "../../gateway/switches.ts";
import type { Result } from "../../grade/result.ts";
import type { Plan } from "../../plan/plan.ts";
import { brokerOptionsOf } from "../../protocol/broker.ts";
import { counted, duration } from "../../report/numbers.ts";
import { summaryOf } from "../../report/terminal/run.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Overrides } from "../../scenario/scenario.ts";
import { list } from "../../scenario/wording.ts";
import type { BrokerFlags } from "../broker-options.ts";
import { planFile } from "../options.ts";
import { Progress, printResult, tell, warn } from "../output.ts";
import { playEvents } from "./events.ts";
import { playFaults } from "./faults.ts";
import { type Lifetime, withLifetime } from "./lifetime.ts";
import { printVerdict, startWatching, type WatchFlags } from "./watch.ts";

interface UpFlags extends Overrides, Partial<BrokerFlags>, WatchFlags {
  engine: Engine;
  untilSettled?: boolean;
  timeout?: number;
}

async function brokerFor(plan: Plan, { broker, ca }: UpFlags, { defer }: Lifetime) {
  if (broker !== undefined) return { options: brokerOptionsOf({ broker, ca }), links: undefined };
  if (ca !== undefined) throw new InputError("--ca needs --broker: the built-in broker has no certificate.");
  const { url, links, close } = await (await import("../../gateway/embedded-broker.ts")).startBroker(plan);
  defer(close);
  return { options: { url }, links };
}

/** A second set of agents would take the real boards' connections, and spend their starts again. */
function refuseIfRunning({ auditor, online }: Gateway, url: string): void {
  if (!online.size) return;
  const ids = [...online].sort((a, b) => a - b).map((index) => auditor.idOf(index));
  throw new InputError(
    `This fleet is already running at ${url} (${list(ids, "and")}). ` +
      "Watch it with sumkeep gateway, or give the scenario another name.",
  );
}

function progressOf({ auditor }: Gateway, left: number): string {
  const live = auditor.reports.filter((_, i) => auditor.contactOf(i, clockMs()) === "live");
  const round = auditor.progress.earlierRounds + auditor.progress.round;
  return `${live.length} of ${counted(auditor.boards.length, "board")} live, at round ${round}${left ? `, ${counted(left, "event")} to come` : ""}`;
}

async function runFleet(plan: Plan, flags: UpFlags, lifetime: Lifetime): Promise<Result> {
  const { defer, signal } = lifetime;
  const { options: broker, links } = await brokerFor(plan, flags, lifetime);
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
  const stateFolder = mkdtempSync(join(tmpdir(), "sumkeep-up-"));
  defer(() => rmSync(stateFolder, { recursive: true, force: true }));
  // Deferred before the gateway is, so that the log ends while the boards still run.
  defer(() => fleet?.stop());

  const http = flags.http ?? (flags.untilSettled ? undefined : { host: "127.0.0.1", port: 0 });
  const { gateway, client } = await startWatching(plan, broker, { ...flags, http }, lifetime, switches);
  refuseIfRunning(gateway, broker.url);
  fleet = await startFleet(plan, { broker, engine: flags.engine, stateFolder });
  const startMs = clockMs();
  const changes = playEvents(gateway, client, switches, signal);
  const faults = playFaults({ plan, fleet, switches }, signal);
  const left = (): number => changes.left + faults.left;
  defer(() => Promise.all([changes.ended, faults.ended]));
  if (!flags.untilSettled) for (const refusal of faults.refusals) warn(refusal);
  if (!flags.untilSettled)
    tell(`${counted(plan.startUnits.length, "board")} at ${broker.url}. Ctrl-C stops them.`);

  const progress = new Progress();
  let settledMs: number | undefined;
  while (!signal.aborted) {
    await once(gateway, "review");
    if (!gateway.settled || left()) {
      settledMs = undefined;
      progress.show(() => progressOf(gateway, left()));
    } else if (settledMs === undefined) {
      settledMs = clockMs();
      progress.end();
      if (flags.untilSettled) break;
      printVerdict(process.stderr, gateway.verdict, `Settled after ${duration(settledMs - startMs)}. `);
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
