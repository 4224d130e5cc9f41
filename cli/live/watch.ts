/** Starts a gateway, with all that the flags of `gateway` and `up` ask of it. */

import { clockMs } from "../../gateway/audit/entry.ts";
import { VERDICT_WORDS, type Verdict } from "../../gateway/audit/verdict.ts";
import { Gateway } from "../../gateway/gateway.ts";
import { announce, lastWill } from "../../gateway/home-assistant.ts";
import type { ListenAddress } from "../../gateway/http/server.ts";
import { meterStatusOf } from "../../gateway/status.ts";
import type { Switches } from "../../gateway/switches.ts";
import { type AnyPlan, layoutOf } from "../../plan/resources/any-plan.ts";
import { type BrokerOptions, connectBroker } from "../../protocol/broker.ts";
import { painter } from "../../report/terminal/terminal.ts";
import { printable } from "../../report/text.ts";
import { tell, wantsColor, warn } from "../output.ts";
import type { Lifetime } from "./lifetime.ts";

/** A connection that has gone dead is noticed within one and a half of these. */
const KEEPALIVE_SECONDS = 15;

export interface WatchFlags {
  log?: string;
  logMb: number;
  http?: ListenAddress;
  homeAssistant?: string;
  json?: boolean;
}

export function printVerdict(
  stream: NodeJS.WriteStream,
  { verdict, meaning, reasons }: Verdict,
  prefix = "",
): void {
  const word = VERDICT_WORDS[verdict];
  const style = ({ kept: "good", broken: "bad", unknown: "warn" } as const)[verdict];
  const headline = `${prefix}${painter({ color: wantsColor(stream) })(style, `${word}.`)} ${printable(meaning)}`;
  stream.write(`${[headline, ...reasons.map((reason) => `  ${printable(reason)}`)].join("\n")}\n`);
}

/** Says when the meter falls silent and when it is back, and when a payload holds no number. */
function tellOfMeter(gateway: Gateway): void {
  const startMs = clockMs();
  let [wasSilent, wasFlawed] = [false, false];
  gateway.on("review", () => {
    const [meter, timeoutMs] = [
      meterStatusOf(gateway.view, clockMs()),
      gateway.auditor.meter?.settings.timeoutMs,
    ];
    if (!meter || !timeoutMs) return;
    const isSilent = !meter.heard && clockMs() - startMs >= timeoutMs;
    if (meter.flaw && !wasFlawed) warn(meter.flaw);
    if (isSilent && !wasSilent) warn(`The meter is silent, so the total is its fallback (${meter.total}).`);
    if (wasSilent && !isSilent) tell("The meter is heard again.");
    wasSilent = isSilent;
    // A meter that alternates between two kinds of payload on one topic is told of only once.
    wasFlawed = meter.flaw !== undefined || (wasFlawed && !isSilent);
  });
}

export async function startWatching(
  plan: AnyPlan,
  broker: BrokerOptions,
  flags: WatchFlags,
  { defer }: Lifetime,
  switches?: Switches,
) {
  const will = flags.homeAssistant ? lastWill(layoutOf(plan)) : undefined;
  const client = await connectBroker(broker, { keepalive: KEEPALIVE_SECONDS, will });
  // Without a goodbye, so that the broker sends the will.
  defer(() => client.endAsync(true));
  const gateway = new Gateway(
    plan,
    flags.log === undefined ? undefined : { path: flags.log, mostBytes: flags.logMb * 1e6 },
  );
  defer(() => gateway.stop());
  gateway.on("warning", tell);
  tellOfMeter(gateway);
  await gateway.watch(client);
  if (flags.homeAssistant) defer(announce(gateway, client, flags.homeAssistant));
  if (flags.http) {
    const server = await (await import("../../gateway/http/server.ts")).serve(gateway, flags.http, switches);
    defer(server.close);
    tell(`The live page is at ${server.url}`);
  }
  return { gateway, client };
}
