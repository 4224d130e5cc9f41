import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planAnyFile } from "../../cli/options.ts";
import { pack } from "../../firmware/wire/packing.ts";
import { startBroker } from "../../gateway/embedded-broker.ts";
import { pageOf } from "../../gateway/http/page/page.ts";
import { verifyLog } from "../../gateway/log/verify.ts";
import { statusesOf } from "../../gateway/status.ts";
import { runFleet } from "../deploy/host/support.ts";
import { scratchFile, scratchFolder } from "../support/cli.ts";
import { eventually } from "../support/live/live.ts";
import { FIELD } from "./support.ts";
import { startGateway } from "./watched.ts";

const scenario = {
  resources: [
    { id: "cpu", total: 30, unit: "cores" },
    { id: "memory", total: 90, unit: "GB" },
  ],
  agents: ["a", "b", "c"].map((id, i) => ({
    id,
    cost: { type: "quadratic", a: [1, 1], b: [2 * i, -4 * i] },
    min: [0, 0],
    max: [20, 60],
  })),
  timing: { retryMs: 100, heartbeatMs: 500, storeMs: 100 },
};

test("several resources get one verdict, which names the resource of a breach", async (context) => {
  const { plan } = await planAnyFile(scratchFile("two.json", scenario), {});
  const broker = await startBroker(plan.resources[0]);
  context.onTestFinished(broker.close);
  const log = join(scratchFolder(), "fleet.jsonl");
  const { gateway, client, metrics } = await startGateway(context, plan, broker, { log });
  const fleet = await runFleet(context, plan, broker);
  await eventually(async () => {
    expect([gateway.verdict.verdict, gateway.settled]).toEqual(["kept", true]);
    const text = await metrics();
    for (const line of [
      'setpoints_amount{resource="cpu"} 30',
      'total_amount{resource="memory"} 90',
      'agent_up{agent="b"} 1',
    ])
      expect(text).toContain(`\nsumkeep_${line}\n`);
    expect(Number(/agent_setpoint{agent="c",resource="memory"} (.*)/.exec(text)[1])).toBeCloseTo(32, 0);
    expect(pageOf(statusesOf(gateway))).toMatch(/>cpu<[\s\S]*30 cores[\s\S]*>memory<[\s\S]*90 GB/);
  });
  const kept = scratchFile("kept.jsonl", readFileSync(log, "utf8"));
  expect(await verifyLog(kept)).toMatchObject({
    verdict: "kept",
    settled: true,
    rounds: expect.toSatisfy((n) => n >= 2),
  });

  await fleet.powerOff(1);
  await eventually(() => expect(gateway.verdict.reasons).toEqual(["The broker has lost b."]));
  const { auditor, topics } = gateway.views[1];
  const fields = [...auditor.boards[1].latest.fields];
  fields[FIELD.number]++;
  fields[FIELD.share]++;
  client.publish(topics.report(1), Buffer.from(pack(fields), "latin1"));
  const broken = {
    verdict: "broken",
    reasons: expect.toSatisfy(([first]) => first?.startsWith("memory: b: its share")),
  };
  await eventually(() => expect(gateway.verdict).toMatchObject(broken));
  gateway.stop();
  expect(await verifyLog(log)).toMatchObject(broken);
});
