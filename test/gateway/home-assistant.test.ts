import { expect, test, vi } from "vitest";
import { announce, lastWill } from "../../gateway/home-assistant.ts";
import { chargers } from "../deploy/host/support.ts";
import { scratchFile } from "../support/cli.ts";
import { clientAt, eventually } from "../support/live/live.ts";
import { startMosquitto } from "../support/live/mosquitto.ts";
import { startGateway } from "./watched.ts";

async function announced(context, broker, { unit = "A", prefix = "homeassistant", echoMs } = {}) {
  const { plan } = await chargers(context, ["a", "b"], { total: 20, unit, meter: { topic: "mains" } });
  const { gateway, client } = await startGateway(context, plan, broker, { will: lastWill(plan) });
  const warnings = [];
  gateway.on("warning", (warning) => warnings.push(warning));
  context.onTestFinished(announce(gateway, client, prefix, echoMs));
  return { client, warnings };
}

async function overhear(context, broker, filter) {
  const client = await clientAt(broker.url, context);
  const heard = [];
  client.on("message", (topic, payload) => heard.push({ topic, payload: String(payload) }));
  await client.subscribeAsync(filter);
  return heard;
}

test.for([
  ["A", "current"],
  ["kW", "power"],
  ["cores", undefined],
  ["constructor", undefined],
])("a sensor in %s has the device class %s", async ([unit, deviceClass], context) => {
  const broker = await startMosquitto(context);
  await announced(context, broker, { unit });
  const heard = await overhear(context, broker, "homeassistant/#");
  await eventually(() => expect(heard).toHaveLength(5));
  const classes = Object.fromEntries(
    heard.map(({ payload }) => JSON.parse(payload)).map((one) => [one.name, one.device_class]),
  );
  const amounts = ["Total", "Left by the meter", "a setpoint", "b setpoint"].map((name) => [
    name,
    deviceClass,
  ]);
  expect(classes).toEqual({ Verdict: "enum", ...Object.fromEntries(amounts) });
});

test("a state expires unless it is renewed, and one that does not change is renewed in time", async (context) => {
  const broker = await startMosquitto(context);
  const heard = await overhear(context, broker, [
    "sumkeep/site/state/total",
    "homeassistant/sensor/+/total/config",
  ]);
  await announced(context, broker);
  await eventually(() => expect(heard).toHaveLength(2));
  const expireMs = 1000 * JSON.parse(heard[0].payload).expire_after;
  expect(expireMs).toBeLessThanOrEqual(60_000);
  const laterMs = performance.now() + expireMs / 2;
  const clock = vi.spyOn(performance, "now").mockReturnValue(laterMs);
  context.onTestFinished(() => clock.mockRestore());
  await eventually(() => expect(heard.slice(2)).toContainEqual(heard[1]));
});

test("when a second gateway stops, the first goes on", async (context) => {
  const broker = await startMosquitto(context);
  const heard = await overhear(context, broker, "sumkeep/site/state/gateway");
  // No renewal falls due while the clock stands.
  const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now());
  context.onTestFinished(() => clock.mockRestore());
  await announced(context, broker);
  const second = await announced(context, broker);
  await eventually(() => expect(heard).toHaveLength(2));
  await second.client.endAsync(true);
  await eventually(() =>
    expect(heard.map(({ payload }) => payload)).toEqual(["online", "online", "offline", "online"]),
  );
});

test("a prefix that the access list does not let through gets a warning, and no other does", async (context) => {
  const acl = scratchFile("acl", "topic readwrite sumkeep/#\ntopic readwrite homeassistant/#\n", context);
  const broker = await startMosquitto(context, { config: `acl_file ${acl}` });
  const timers = vi.spyOn(globalThis, "setTimeout");
  const cleared = vi.spyOn(globalThis, "clearTimeout");
  context.onTestFinished(() => vi.restoreAllMocks());
  await announced(context, broker, { echoMs: 123_456 });
  const echo = timers.mock.results[timers.mock.calls.findIndex(([, ms]) => ms === 123_456)].value;
  await eventually(() => expect(cleared.mock.calls.some(([timer]) => timer === echo)).toBe(true));

  const { warnings } = await announced(context, broker, { prefix: "my/hass", echoMs: 200 });
  await eventually(() =>
    expect(warnings).toEqual([
      expect.stringContaining("did not pass on my/hass/sensor/sumkeep-site/verdict/config"),
    ]),
  );
});
