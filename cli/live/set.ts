import type { MqttClient } from "mqtt";
import { clockMs } from "../../gateway/audit/entry.ts";
import { strangers } from "../../gateway/audit/verdict.ts";
import { Gateway } from "../../gateway/gateway.ts";
import { makeChange } from "../../gateway/operator.ts";
import { flawOfChange } from "../../plan/events.ts";
import type { Plan } from "../../plan/plan.ts";
import { changeInShares } from "../../plan/problem/coefficients.ts";
import { brokerOptionsOf, connectBroker } from "../../protocol/broker.ts";
import type { Step } from "../../protocol/changes/step.ts";
import { printable } from "../../report/text.ts";
import { InputError } from "../../scenario/input-error.ts";
import { parseScenario } from "../../scenario/load.ts";
import type { Change, Overrides } from "../../scenario/scenario.ts";
import { list, show } from "../../scenario/wording.ts";
import type { BrokerFlags } from "../broker-options.ts";
import { planFile } from "../options.ts";
import { Progress, printJson, warn } from "../output.ts";
import { type Lifetime, withLifetime } from "./lifetime.ts";

const ACTIONS = ["join", "leave", "release"] as const;

interface SetFlags extends Overrides, BrokerFlags, Partial<Record<(typeof ACTIONS)[number], boolean>> {
  plannedTotal?: string;
  agent?: string;
  min?: string;
  max?: string;
  cost?: string;
  timeout: number;
  json?: boolean;
}

/** What `set --json` prints. Outside programs rely on these names. */
interface Outcome {
  state: Step["state"];
  waitingFor: string[];
  message: string;
}

/** Runs a step, with the places in its complaints renamed to the flags that were typed. */
async function renaming<T>(place: RegExp, flag: string, step: () => T): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace(place, flag)) : error;
  }
}

function parseCost(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(
      `--cost: ${show(text)} is not JSON. Write it as in a scenario: '{"type":"quadratic","a":1,"b":-40}'.`,
    );
  }
}

/** A change is read as a scenario's event is, so that both take the same values and give the same errors. */
async function changeOf(flags: SetFlags): Promise<Change> {
  const { total, agent, min, max } = flags;
  const cost = flags.cost === undefined ? undefined : parseCost(flags.cost);
  const events = [{ atMs: 0, total, agent, min, max, cost, action: ACTIONS.find((action) => flags[action]) }];
  const holder = { total: 0, agents: [{ id: "a", cost: { type: "quadratic", a: 1 } }], events };
  const { scenario } = await renaming(/scenario\.events\[0\]\./g, "--", () => parseScenario(holder));
  const [change] = scenario.events ?? [];
  const flaw = flawOfChange(change);
  if (flaw) throw new InputError(`sumkeep set: ${flaw} Add --help to see how it is used.`);
  return change;
}

/** Version 1's keeper reads a retained total again whenever it reconnects, which would undo this change. */
async function warnOfRetainedTotal(client: MqttClient, total: string): Promise<void> {
  client.on("message", (topic, payload, { retain }) => {
    if (topic !== total || !retain) return;
    warn(
      `${total} retains ${show(payload.toString())}, to which the total returns whenever the keeper reconnects.`,
    );
  });
  await client.subscribeAsync(total).catch(() => undefined);
}

function outcomeOf(step: Step, { auditor, online }: Gateway): Outcome {
  const { state } = step;
  if (state === "refused") return { state, waitingFor: [], message: `Refused: ${step.reason}` };
  if (state === "in force") return { state, waitingFor: [], message: "In force." };
  const waitingFor = step.waitingFor.map((index) => auditor.idOf(index));
  const names = step.waitingFor.map(
    (index) => `${auditor.idOf(index)}${online.has(index) ? "" : " (not connected)"}`,
  );
  const whom = names.length ? list(names, "and") : "the fleet to make room";
  const standing = state === "accepted" ? "Accepted and stored, but not yet in force" : "Not yet accepted";
  return { state, waitingFor, message: `${standing}: waiting for ${whom}.` };
}

/** What a change does that its flags do not show. */
function cautionsOf({ scenario }: Plan, { total, agent, max }: Change): string[] {
  const cautions: string[] = [];
  if (Number(total) > Number(scenario.total))
    cautions.push(
      `${total} is above the planned total (${scenario.total}). Be sure that the supply bears it.`,
    );
  if (max !== undefined && scenario.agents.find(({ id }) => id === agent)?.demand) {
    cautions.push(
      `${agent} has a demand, which replaces this max when it next changes or the agent starts. ` +
        "For a lasting limit, change the file.",
    );
  }
  return cautions;
}

async function carryOut(
  plan: Plan,
  change: Change,
  flags: SetFlags,
  { defer, signal }: Lifetime,
): Promise<Outcome> {
  const client = await connectBroker(brokerOptionsOf(flags));
  defer(() => client.endAsync(true));
  const gateway = new Gateway(plan);
  defer(() => gateway.stop());
  const { topics } = gateway.view;
  if (change.total !== undefined && topics.total) await warnOfRetainedTotal(client, topics.total);
  await gateway.watch(client, { countsFrames: false });
  const [stranger] = strangers(gateway.auditor, clockMs());
  if (stranger && !gateway.online.size) {
    throw new InputError(printable(`${stranger} To set, the boards' --total is --planned-total.`));
  }
  const progress = new Progress();
  defer(() => progress.end());
  let last: Step = { state: "pending", commands: [], waitingFor: [] };
  for await (last of makeChange(gateway, client, change, signal)) {
    if (last.state !== "in force") progress.show(() => printable(outcomeOf(last, gateway).message));
  }
  return outcomeOf(last, gateway);
}

export async function set(file: string, flags: SetFlags): Promise<void> {
  const change = await changeOf(flags);
  const plan = await renaming(
    /the amount to split/g,
    "the total that the fleet was started with, not the new one,",
    () =>
      renaming(/--total/g, "--planned-total", () => planFile(file, { ...flags, total: flags.plannedTotal })),
  );
  const outcome = await withLifetime(
    (lifetime) => carryOut(plan, changeInShares(plan, change), flags, lifetime),
    flags.timeout,
  );
  if (outcome.state !== "refused") for (const caution of cautionsOf(plan, change)) warn(caution);
  const advice = {
    pending: " Run the same command again to finish it; a repeat does no harm.",
    accepted: " Until then an earlier value may still be in use. The fleet goes on without this command.",
    refused: "",
    "in force": "",
  }[outcome.state];
  if (flags.json) printJson(outcome);
  else
    (outcome.state === "refused" ? process.stderr : process.stdout).write(
      `${printable(outcome.message)}${advice}\n`,
    );
  process.exitCode = { "in force": 0, accepted: 1, pending: 1, refused: 2 }[outcome.state];
}
