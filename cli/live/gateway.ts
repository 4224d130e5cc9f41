import { clockMs } from "../../gateway/audit/entry.ts";
import type { Verdict } from "../../gateway/audit/verdict.ts";
import type { Gateway } from "../../gateway/gateway.ts";
import type { Audit } from "../../gateway/log/verify.ts";
import { brokerOptionsOf } from "../../protocol/broker.ts";
import { counted } from "../../report/numbers.ts";
import { printable } from "../../report/text.ts";
import type { Overrides } from "../../scenario/scenario.ts";
import type { BrokerFlags } from "../broker-options.ts";
import { planAnyFile } from "../options.ts";
import { printJson, tell, warn } from "../output.ts";
import { withLifetime } from "./lifetime.ts";
import { printVerdict, startWatching, type WatchFlags } from "./watch.ts";

function printNews(gateway: Gateway, stream: NodeJS.WriteStream): void {
  const now = (): string => `${new Date().toISOString()} `;
  const print = (verdict: Verdict): void => printVerdict(stream, verdict, now());
  // The first may have come while the page was being opened.
  if (gateway.told) print(gateway.verdict);
  gateway.on("verdict", print);
  let told: string | undefined;
  gateway.on("review", () => {
    const { auditor } = gateway;
    const nowMs = clockMs();
    const news = auditor.sheddingNews(nowMs);
    // Without the boards' word, no news is not yet good news.
    if (news === told || !(news || auditor.isInForce(nowMs))) return;
    told = news;
    const text = news ?? `The total (${auditor.amount(auditor.totalUnits(nowMs))}) is in force.`;
    stream.write(`${now()}${printable(text)}\n`);
  });
}

export async function gateway(file: string, flags: Overrides & BrokerFlags & WatchFlags): Promise<void> {
  const broker = brokerOptionsOf(flags);
  const planned = await planAnyFile(file, flags);
  const plan = "optimum" in planned ? planned.plan : planned;
  for (const warning of plan.warnings) warn(warning);
  const { audits, verdict, settled, faults } = await withLifetime(async (lifetime) => {
    const { gateway } = await startWatching(plan, broker, flags, lifetime);
    const boards = counted(gateway.plan.startUnits.length, "board");
    tell(
      `Watching ${boards} under ${gateway.view.topics.base} at ${broker.url}. Ctrl-C stops the gateway, not the fleet.`,
    );
    printNews(gateway, flags.json ? process.stderr : process.stdout);
    await lifetime.ended;
    return gateway;
  });
  const audit: Audit = {
    ...verdict,
    settled,
    ...audits.counts,
    warnings: [...plan.warnings, ...faults],
  };
  if (flags.json) printJson(audit);
  // Being stopped while a board is away is no failure of a service.
  if (verdict.verdict === "broken") process.exitCode = 1;
}
