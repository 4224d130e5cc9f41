/** Carries a change through: publishes what `nextStep` asks for, until the reports show it made. */
import { setTimeout as sleep } from "node:timers/promises";
import type { MqttClient } from "mqtt";
import type { Step } from "../protocol/changes/step.ts";
import type { Change } from "../scenario/scenario.ts";
import { clockMs } from "./audit/entry.ts";
import type { Gateway } from "./gateway.ts";

const LOOK_MS = 100;
/** Commands may be lost, and a repeat does no harm. */
const REPEAT_MS = 1000;

type Watcher = Pick<Gateway, "auditor" | "online" | "view">;

/**
 * A board at rest reports only at its heartbeat, so its retained report will do while the broker calls it
 * connected. A command made from a report that is out of date carries an old version, and is ignored.
 */
function isHeard({ auditor, online }: Watcher, index: number): boolean {
  const contact = auditor.contactOf(index, clockMs());
  return contact === "live" || (contact === "retained" && online.has(index));
}

/** Whether a device may have been told less, and so may still be drawing more. */
function mayLower({ total, max, action }: Change): boolean {
  return total !== undefined || max !== undefined || action === "leave";
}

/** Yields how the change stands, again and again, until it is in force or refused or the signal aborts. */
export async function* makeChange(
  watcher: Watcher,
  client: MqttClient,
  change: Change,
  signal: AbortSignal,
): AsyncGenerator<Step> {
  const { view } = watcher;
  const startedMs = clockMs();
  let followedMs: number | undefined;
  const sent = new Map<number, { bytes: string; atMs: number }>();
  do {
    let step = view.nextStep((index) => isHeard(watcher, index), change, startedMs);
    if (step.state === "in force" && mayLower(change)) {
      const nowMs = clockMs();
      followedMs ??= nowMs + view.followMs;
      if (nowMs < followedMs) step = { state: "accepted", waitingFor: [] };
    } else followedMs = undefined;
    for (const { index, bytes } of step.state === "pending" ? step.commands : []) {
      const last = sent.get(index);
      if (last?.bytes === bytes && clockMs() - last.atMs < REPEAT_MS) continue;
      sent.set(index, { bytes, atMs: clockMs() });
      client.publish(view.topics.command(index), Buffer.from(bytes, "latin1"));
    }
    yield step;
    if (step.state === "refused" || step.state === "in force") return;
    await sleep(LOOK_MS);
  } while (!signal.aborted);
}
