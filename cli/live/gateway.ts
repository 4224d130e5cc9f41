import type { Verdict } from "../../gateway/verdict.ts";
import type { Audit } from "../../gateway/verify.ts";
import { brokerOptionsOf } from "../../plan/broker.ts";
import type { Overrides } from "../../plan/scenario.ts";
import { topicsOf } from "../../plan/topics.ts";
import { counted } from "../../report/numbers.ts";
import type { BrokerFlags } from "../broker-options.ts";
import { planFile } from "../options.ts";
import { printJson } from "../output.ts";
import { withLifetime } from "./lifetime.ts";
import { printVerdict, startWatching, tell, type WatchFlags } from "./watch.ts";

export async function gateway(file: string, flags: Overrides & BrokerFlags & WatchFlags): Promise<void> {
  const broker = brokerOptionsOf(flags);
  const plan = await planFile(file, flags);
  for (const warning of plan.warnings) tell(`Warning: ${warning}`);
  const { auditor, verdict, settled, faults } = await withLifetime(async (lifetime) => {
    const { gateway } = await startWatching(plan, broker, flags, lifetime);
    const boards = counted(plan.startUnits.length, "board");
    tell(
      `Watching ${boards} under ${topicsOf(plan).base} at ${broker.url}. Ctrl-C stops the gateway, not the fleet.`,
    );
    gateway.on("verdict", (news: Verdict) =>
      printVerdict(flags.json ? process.stderr : process.stdout, news, `${new Date().toISOString()} `),
    );
    await lifetime.ended;
    return gateway;
  });
  const { reports, roundSums } = auditor.counts;
  const audit: Audit = {
    ...verdict,
    settled,
    reports,
    rounds: roundSums,
    warnings: [...plan.warnings, ...faults],
  };
  if (flags.json) printJson(audit);
  // Being stopped while a board is away is no failure of a service.
  if (verdict.verdict === "broken") process.exitCode = 1;
}
