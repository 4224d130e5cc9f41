import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { startFleet } from "../../../deploy/host/fleet.ts";
import { SHARE } from "../../../firmware/optimizer/layout.ts";
import { unpack } from "../../../firmware/wire/packing.ts";
import { Lockstep } from "../../../plan/lockstep.ts";
import { connectBroker } from "../../../protocol/broker.ts";
import { readReport } from "../../../protocol/v1/agent-report.ts";
import { isSettled } from "../../../protocol/v1/audit.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { root, scratchFile, scratchFolder } from "../cli.ts";

/** The same integers are promised only while no link times out, and a test machine may be very busy. */
export const PATIENT = { retryMs: 1000, timeoutMs: 60_000, heartbeatMs: 60_000, storeMs: 200 };

export function cpuPlan() {
  const scenario = JSON.parse(readFileSync(join(root, "test/release/fixtures/examples/cpu.json"), "utf8"));
  return planFile(scratchFile("cpu.json", { ...scenario, timing: PATIENT }), {});
}

/** Three agents that settle in a few rounds. */
export function smallFile(changes = {}) {
  const agents = ["a", "b", "c"].map((id, i) => ({
    id,
    cost: { type: "quadratic", a: 1, b: -20 - 4 * i },
    min: 1,
    max: 16,
  }));
  return scratchFile("small.json", {
    name: "small",
    total: 20,
    epsilon: 0.5,
    agents,
    timing: PATIENT,
    ...changes,
  });
}

export function smallPlan(changes) {
  return planFile(smallFile(changes), {});
}

export async function until(condition, what, limitMs = 300_000) {
  const endMs = Date.now() + limitMs;
  while (!condition()) {
    if (Date.now() > endMs) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(20);
  }
}

/** The rounds and shares that the simulator ends on. */
export function simulate(plan) {
  const lockstep = new Lockstep(plan);
  while (!lockstep.atRest) lockstep.round();
  return { rounds: lockstep.rounds, shares: [...lockstep.column(SHARE)] };
}

export function expectSameAsSimulator(plan, watch) {
  const { rounds, shares } = simulate(plan);
  expect(watch.shares()).toEqual(shares);
  expect(watch.reports.map((report) => report.round)).toEqual(shares.map(() => rounds));
}

/** Follows all of a fleet's messages, until the test ends. */
export async function watchFleet(plan, broker) {
  const topics = topicsOf(plan);
  const client = await connectBroker(broker, { reconnectPeriod: 100 });
  onTestFinished(() => client.endAsync(true));
  const reports = [];
  const online = [];
  const messages = [];
  client.on("message", (topic, payload) => {
    const [from, to] = topic.split("/").slice(3);
    messages.push({ from, to, payload });
    if (to === "report") reports[from] = readReport(plan, Number(from), unpack(payload.toString("latin1")));
    if (to === "online") online[from] = payload.toString();
  });
  await client.subscribeAsync(`${topics.base}/#`);
  return {
    client,
    reports,
    online,
    messages,
    shares: () => reports.map((report) => report.shareUnits),
    setpoints: () => reports.map((report) => report.setpointUnits),
    settled: (also = () => true) => until(() => isSettled(plan, reports) && also(), "the fleet to settle"),
  };
}

/** A fleet that is stopped when the test ends. */
export async function runFleet(plan, broker, engine, options = {}) {
  const fleet = await startFleet(plan, { broker, engine, stateFolder: scratchFolder(), ...options });
  onTestFinished(() => fleet.stop());
  return fleet;
}
