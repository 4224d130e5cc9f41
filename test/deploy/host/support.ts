import { expect } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { startFleet } from "../../../deploy/host/fleet.ts";
import { unseal } from "../../../firmware/wire/seal.ts";
import { ledgerPlanOf } from "../../../plan/ledger-plan.ts";
import { readReport } from "../../../protocol/agent-report.ts";
import { connectBroker } from "../../../protocol/broker.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { topicsOf } from "../../../protocol/topics.ts";
import { scratchFile, scratchFolder } from "../../support/cli.ts";
import { eventually } from "../../support/live/live.ts";

/** Quick to ask again and to store, yet no stall ends a link or a connection, or makes a report stale. */
export const STEADY = { retryMs: 100, timeoutMs: 120_000, heartbeatMs: 60_000, storeMs: 100 };

/** For a test that needs heartbeats, or a dead board noticed. It must bear a stall that does all three. */
export const QUICK = { ...STEADY, timeoutMs: 1500, heartbeatMs: 1000 };

export async function planned(context, fields) {
  const file = scratchFile("site.json", { version: 2, name: "site", timing: STEADY, ...fields }, context);
  return { file, plan: await planFile(file, {}) };
}

/** Chargers of 0 to 16 A in whole amps, off below 6. `each` gives more fields for one. */
export function chargers(context, ids, fields, each = (_id) => ({})) {
  const agents = ids.map((id) => ({ id, max: 16, minOn: 6, step: 1, restMs: 0, ...each(id) }));
  return planned(context, { agents, ...fields });
}

/** Agents with costs, which run gradient rounds. */
export function servers(context, ids, fields, each = (_id) => ({})) {
  const agents = ids.map((id, i) => ({
    id,
    cost: { type: "quadratic", a: 1, b: -40 - 4 * i },
    min: 1,
    max: 16,
    ...each(id),
  }));
  return planned(context, { agents, epsilon: 0.5, ...fields });
}

/** Follows a version 2 fleet's reports, until the test ends. */
export async function watchReports(context, plan, broker) {
  const client = await connectBroker(broker, { reconnectPeriod: 100 });
  context.onTestFinished(() => client.endAsync(true));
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

export const wired = (id) => ({ output: { topic: `${id}/set` }, demand: { topic: `${id}/car` } });

/**
 * Devices that only speak MQTT. One client hears them all, so `log` has the broker's own order. `most` is the highest
 * sum that they were ever told.
 */
export async function startDevices(context, broker, ids, told = ids.map(() => undefined)) {
  const client = await connectBroker(broker, { reconnectPeriod: 100 });
  context.onTestFinished(() => client.endAsync(true));
  const devices = {
    client,
    told,
    log: [],
    most: 0,
    plug: (id, payload) => client.publishAsync(`${id}/car`, payload, { retain: true, qos: 1 }),
    reach: (amps) => eventually(() => expect(told).toEqual(amps)),
  };
  client.on("message", (topic, payload) => {
    const id = topic.split("/")[0];
    told[ids.indexOf(id)] = Number(payload);
    devices.log.push({ id, amps: Number(payload), atMs: performance.now() });
    devices.most = Math.max(
      devices.most,
      told.reduce((sum, amps) => sum + (amps ?? 0), 0),
    );
  });
  await client.subscribeAsync("+/set");
  return devices;
}

/** Node agents, unless the options name an engine. They are stopped when the test ends. */
export async function runFleet(context, plan, broker, options = {}) {
  const fleet = await startFleet(plan, {
    broker,
    engine: "node",
    stateFolder: scratchFolder(context),
    ...options,
  });
  context.onTestFinished(() => fleet.stop());
  return fleet;
}
