// What a version 2 fleet has stored. Topics and records carry the plan's id, so a planner that changes it loses the fleet.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startAgent } from "../../firmware/boot.ts";
import { holding } from "../../firmware/ledger/holding.ts";
import { settingsOf } from "../../plan/agent-settings.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { CRC } from "../../protocol/checksum.ts";
import { loadScenario } from "../../scenario/load.ts";
import { fixture, today } from "./builds.ts";

const stored = (name) => fixture(`version-2/${name}`);
const planOf = async (name) => makePlan(await loadScenario(stored(name), {}));

test.each([
  ["site.yaml", 725155273],
  ["cpu.json", 32073134],
  ["dispatch.json", 327842948],
])("%s keeps its plan id", async (name, planId) => {
  expect(settingsOf(await planOf(name), 0).planId).toBe(planId);
});

test("a board boots from a stored record, with its lowered total and what it was paid", async () => {
  const plan = await planOf("site.yaml");
  const record = readFileSync(stored("record"), "latin1");
  const port = { ...CRC, applySetpoint() {} };
  const agent = startAgent(settingsOf(plan, 0), partsOf(plan, 0), port, [record, record], 0);
  expect([agent.recorded, agent.totalUnits, holding(agent)]).toEqual([true, 20, 5992]);
});

test("verify audits every report of a stored log", async (context) => {
  const { status, stdout, stderr } = await today.run(context, ["verify", stored("log.jsonl"), "--json"]);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ verdict: "kept", settled: true, reports: 18, warnings: [] });
});
