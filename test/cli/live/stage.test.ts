import { expect, test } from "vitest";
import { meterFor, refuseIfRunning } from "../../../cli/live/stage.ts";
import { chargers } from "../../deploy/host/support.ts";
import { clientAt, startRelay } from "../../support/live/live.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";

test("a stall of up's own is not taken for the silence of a running fleet", async (context) => {
  const { plan } = await chargers(context, ["a", "b"], { total: 20, timing: { retryMs: 10, timeoutMs: 50 } });
  let questions = 0;
  const stall = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  const client = { publish: () => ++questions === 1 && stall() };
  const gateway = { online: new Set([0]), auditor: { hearsAny: () => questions > 1 } };
  await expect(refuseIfRunning(plan, gateway, client, "URL", context.signal)).rejects.toThrow(
    "already running",
  );
});

test("a reading counts as played only once the gateway has it too", async (context) => {
  const { plan } = await chargers(context, ["a", "b"], {
    total: 20,
    meter: { topic: "mains" },
    events: [{ atMs: 0, total: 14 }],
  });
  const broker = await startMosquitto(context);
  const relay = await startRelay(broker.port);
  const [client, heard] = [await clientAt(relay.url), []];
  await client.on("message", (_, payload) => heard.push(String(payload))).subscribeAsync("mains");
  const meter = await meterFor(plan, {}, { ofMeter: broker }, { defer: context.onTestFinished }, client);
  relay.delayMs = 100;
  await meter.say("14");
  expect(heard).toContain("14");
});
