import { onTestFinished } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { unseal } from "../../../firmware/wire/seal.ts";
import { ledgerPlanOf } from "../../../plan/ledger-plan.ts";
import { readReport } from "../../../protocol/agent-report.ts";
import { connectBroker } from "../../../protocol/broker.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { topicsOf } from "../../../protocol/topics.ts";
import { scratchFile } from "../../support/cli.ts";

export const QUICK = { retryMs: 100, timeoutMs: 1500, heartbeatMs: 1000, storeMs: 100 };

/** Chargers of 0 to 16 A in whole amps, off below 6. `each` gives more fields for one. */
export async function chargers(ids, fields, each = (_id) => ({})) {
  const agents = ids.map((id) => ({ id, max: 16, minOn: 6, step: 1, restMs: 0, ...each(id) }));
  const file = scratchFile("site.json", { version: 2, name: "site", timing: QUICK, agents, ...fields });
  return { file, plan: await planFile(file, {}) };
}

/** Follows a version 2 fleet's reports, until the test ends. */
export async function watchReports(plan, broker) {
  const client = await connectBroker(broker, { reconnectPeriod: 100 });
  onTestFinished(() => client.endAsync(true));
  const topics = plan.scenario.agents.map((_, index) => topicsOf(plan).report(index));
  const reports = [];
  client.on("message", (topic, payload) => {
    const index = topics.indexOf(topic);
    const fields = index >= 0 && unseal(CRC, plan.fleet.planId, payload.toString("latin1"));
    if (fields) reports[index] = readReport(ledgerPlanOf(plan), index, fields);
  });
  await client.subscribeAsync(topics);
  const setpoints = () => topics.map((_, i) => reports[i]?.setpointUnits / 10 ** plan.scale.decimals);
  return { client, reports, setpoints };
}
