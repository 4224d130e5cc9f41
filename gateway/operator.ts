/** Carries a change through: publishes what protocol/v1/next-step.ts asks for, until the reports show it made. */
import { setTimeout as sleep } from "node:timers/promises";
import type { MqttClient } from "mqtt";
import type { Plan } from "../plan/plan.ts";
import type { Step } from "../protocol/changes/step.ts";
import type { Reports } from "../protocol/v1/current-problem.ts";
import { nextStep } from "../protocol/v1/next-step.ts";
import { topicsOf } from "../protocol/v1/topics.ts";
import type { Change } from "../scenario/scenario.ts";
import { clockMs } from "./audit/entry.ts";
import type { Gateway } from "./gateway.ts";

const LOOK_MS = 100;
/** Commands may be lost, and a repeat does no harm. */
const REPEAT_MS = 1000;

type Watcher = Pick<Gateway, "auditor" | "online">;

/**
 * A board at rest reports only at its heartbeat, so its retained report will do while the broker calls it
 * connected. A command made from a report that is out of date carries an old version, and is ignored.
 */
function usableReports({ auditor, online }: Watcher): Reports {
  const nowMs = clockMs();
  return auditor.reports.map((report, index) => {
    const contact = auditor.contactOf(index, nowMs);
    return contact === "live" || (contact === "retained" && online.has(index)) ? report : undefined;
  });
}

/** Yields how the change stands, again and again, until it is in force or refused or the signal aborts. */
export async function* makeChange(
  plan: Plan,
  watcher: Watcher,
  client: MqttClient,
  change: Change,
  signal: AbortSignal,
): AsyncGenerator<Step> {
  const topics = topicsOf(plan);
  const sent = new Map<number, { bytes: string; atMs: number }>();
  do {
    const step = nextStep(plan, usableReports(watcher), change);
    for (const { index, bytes } of step.state === "pending" ? step.commands : []) {
      const last = sent.get(index);
      if (last?.bytes === bytes && clockMs() - last.atMs < REPEAT_MS) continue;
      sent.set(index, { bytes, atMs: clockMs() });
      client.publish(topics.command(index), Buffer.from(bytes, "latin1"));
    }
    yield step;
    if (step.state === "refused" || step.state === "in force") return;
    await sleep(LOOK_MS);
  } while (!signal.aborted);
}
