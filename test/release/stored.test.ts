import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { receiveCommand, receiveFrame, startAgent, tick } from "../../firmware/v1/agent.ts";
import { pack } from "../../firmware/wire/packing.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { settingsOf } from "../../plan/v1/agent-settings.ts";
import { loadScenario } from "../../scenario/load.ts";
import { fixture, recorded, scratch, today } from "./builds.ts";
import { SWEEP } from "./commands.ts";
import { bootAlone, recordIn, TRIO } from "./fleets.ts";
import { transcriptOf } from "./transcript.ts";

const released = recorded("stored");
const textOf = (name) => readFileSync(fixture(name), "utf8");

test("verify audits every report of the release's log", async (context) => {
  const { status, stdout, stderr } = await today.run(context, ["verify", fixture("log.jsonl"), "--json"]);
  expect(status, stderr).toBe(0);
  const reports = textOf("log.jsonl").match(/"type":"report"/g).length;
  expect(JSON.parse(stdout)).toMatchObject({ ...released.audit, verdict: "kept", reports, warnings: [] });
});

test("an agent boots with every field of the release's record", async (context) => {
  const state = scratch(context);
  cpSync(fixture("state"), state, { recursive: true });
  expect(await bootAlone(context, today, "a", state)).toEqual({
    setpoint: released.setpoint,
    record: recordIn(fixture("state")),
  });
});

test("merge gives the release's rows from the release's runs", async (context) => {
  const { status, stdout, stderr } = await today.run(context, ["merge", fixture("runs.jsonl"), "--json"]);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout).rows).toMatchObject(released.rows);
});

test("a sweep resumes from the release's runs", async (context) => {
  const { version } = JSON.parse(readFileSync(join(today.folder, "package.json"), "utf8"));
  context.skip(version !== released.version, "a sweep resumes only under the version that began it");
  const folder = scratch(context);
  const lines = textOf("runs.jsonl").split(/(?<=\n)/);
  writeFileSync(join(folder, "runs.jsonl"), lines.slice(0, -1).join(""));
  cpSync(TRIO, join(folder, "trio.yaml"));
  const { status, stderr } = await today.run(context, `${SWEEP} --runs runs.jsonl`.split(" "), folder);
  expect(status, stderr).toBe(0);
  const resumed = readFileSync(join(folder, "runs.jsonl"), "utf8").split(/(?<=\n)/);
  expect(resumed).toEqual([...lines.slice(0, -1), expect.any(String)]);
});

test("agents send and store the release's bytes, from boot through a lowered total", async () => {
  const planner = { loadScenario, makePlan, settingsOf, partsOf };
  const firmware = { startAgent, tick, receiveFrame, receiveCommand, pack };
  expect(await transcriptOf({ ...planner, ...firmware })).toBe(textOf("transcript.txt"));
});
