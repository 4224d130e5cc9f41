/** What `up` sets up before its fleet starts: the broker, the logins, the agents' folder and a meter. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { MqttClient } from "mqtt";
import { loginsOf, usersOf } from "../../deploy/access/logins.ts";
import { foldersOf } from "../../deploy/host/fleet.ts";
import { lockFolder } from "../../deploy/host/folder-lock.ts";
import { prepareFolder } from "../../deploy/host/host.ts";
import { seal } from "../../firmware/wire/seal.ts";
import { clockMs } from "../../gateway/audit/entry.ts";
import type { Gateway } from "../../gateway/gateway.ts";
import type { Switches } from "../../gateway/switches.ts";
import type { Plan } from "../../plan/plan.ts";
import { type BrokerOptions, brokerOptionsOf, connectBroker } from "../../protocol/broker.ts";
import { CRC } from "../../protocol/checksum.ts";
import { topicsOf } from "../../protocol/topics.ts";
import { InputError } from "../../scenario/input-error.ts";
import { list } from "../../scenario/wording.ts";
import type { BrokerFlags } from "../broker-options.ts";
import type { Lifetime } from "./lifetime.ts";
import { PlayedMeter } from "./meter.ts";

export interface StageFlags extends Partial<BrokerFlags> {
  boardLogins?: boolean;
  state?: string;
  untilSettled?: boolean;
}

export interface Brokerage {
  /** With the operator's login. */
  broker: BrokerOptions;
  ofBoard(index: number): BrokerOptions;
  ofMeter: BrokerOptions;
  links?: Switches["links"];
}

export async function brokerFor(plan: Plan, flags: StageFlags, { defer }: Lifetime): Promise<Brokerage> {
  if (flags.broker !== undefined) {
    const broker = brokerOptionsOf({ broker: flags.broker, ca: flags.ca });
    const users = usersOf(plan, broker);
    const logins = flags.boardLogins ? loginsOf(plan, broker) : undefined;
    const as = (user: string): BrokerOptions => ({ ...broker, ...logins?.get(user) });
    return { broker, ofBoard: (index) => as(users.boards[index]), ofMeter: as(users.meter) };
  }
  if (flags.ca !== undefined)
    throw new InputError("--ca needs --broker: the built-in broker has no certificate.");
  if (flags.boardLogins)
    throw new InputError("--board-logins needs --broker: the built-in broker has no logins.");
  const { url, links, close } = await (await import("../../gateway/embedded-broker.ts")).startBroker(plan);
  defer(close);
  return { broker: { url }, ofBoard: () => ({ url }), ofMeter: { url }, links };
}

export async function stateFolderFor(
  plan: Plan,
  { state }: StageFlags,
  { defer }: Lifetime,
): Promise<string> {
  if (state === undefined) {
    const temporary = mkdtempSync(join(tmpdir(), "sumkeep-up-"));
    defer(() => rmSync(temporary, { recursive: true, force: true }));
    return temporary;
  }
  if (state === "") throw new InputError("--state is empty. Name a folder for the agents' records.");
  for (const folder of foldersOf(plan, state)) {
    prepareFolder(folder);
    defer(await lockFolder(folder));
  }
  return state;
}

/**
 * A made-up reading must never reach real devices. Nor may it contradict a person's own, so a scenario without
 * readings gets them only where the run is to end by itself, on a broker of its own.
 */
export async function meterFor(
  { scenario, faults }: Plan,
  flags: StageFlags,
  { ofMeter }: Brokerage,
  { defer }: Lifetime,
  watcher: MqttClient,
): Promise<PlayedMeter | undefined> {
  const { meter, total, agents, events = [] } = scenario;
  const isScripted =
    events.some((event) => event.total !== undefined) || faults.some(({ fault }) => fault === "meter-silent");
  const plays =
    flags.broker === undefined
      ? isScripted || flags.untilSettled
      : isScripted && !agents.some(({ output }) => output);
  if (!meter || !plays) return undefined;
  const played = new PlayedMeter(meter, total, await connectBroker(ofMeter), watcher);
  defer(() => played.stop());
  await played.say();
  return played;
}

/** A board answers any command with a report, also one that asks for nothing. */
async function answers(
  plan: Plan,
  gateway: Gateway,
  client: MqttClient,
  signal: AbortSignal,
): Promise<boolean> {
  const { planId, retryMs, timeoutMs } = plan.fleet;
  const nothing = Buffer.from(seal(CRC, planId, []), "latin1");
  // Counted, not timed: while this process stalls, it reads no answer.
  for (let tries = timeoutMs / retryMs; tries > 0 && gateway.online.size && !signal.aborted; tries--) {
    for (const index of gateway.online) client.publish(topicsOf(plan).command(index), nothing);
    await sleep(retryMs);
    if (gateway.auditor.hearsAny(clockMs())) return true;
  }
  // A wait that was cut short proves nothing.
  return signal.aborted;
}

/**
 * A second set of agents would take the real boards' connections, and spend their starts again. After a power cut
 * the broker may call dead boards connected for good, so in version 2 they are asked.
 */
export async function refuseIfRunning(
  plan: Plan,
  gateway: Gateway,
  client: MqttClient,
  url: string,
  signal: AbortSignal,
): Promise<void> {
  if (!gateway.online.size) return;
  if (plan.scenario.version === 2 && !(await answers(plan, gateway, client, signal))) return;
  const ids = [...gateway.online].sort((a, b) => a - b).map((index) => plan.scenario.agents[index].id);
  throw new InputError(
    `This fleet is already running at ${url} (${list(ids, "and")}). ` +
      "Watch it with sumkeep gateway, or give the scenario another name.",
  );
}
