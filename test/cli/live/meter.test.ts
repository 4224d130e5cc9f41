import Big from "big.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { payloadsOf } from "../../../cli/live/meter.ts";
import { hear, newMeter, totalAt } from "../../../firmware/meter/meter.ts";
import { meterSettingsOf, readingsOf } from "../../../plan/meter.ts";
import { chargers, runFleet, startDevices, watchReports } from "../../deploy/host/support.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { eventually, launch } from "../../support/live.ts";
import { startMosquitto } from "../../support/mosquitto.ts";

const JSON_METER = {
  topic: "tele/mains/SENSOR",
  path: "ENERGY.Current[0]",
  scale: -1,
  offset: 40,
  reactMs: 400,
};

test("a played reading leaves exactly the event's total", () => {
  const meters = fc.record({
    topic: fc.constant("m"),
    path: fc.constantFrom("a", "a.b[1]", '["1-0:1.7.0"]', "__proto__.ü"),
    scale: fc.constantFrom("1", "-1", "3", "-0.004347826", "0.001", "-7000"),
    offset: fc.constantFrom("0", "63", "-2.5"),
    add: fc.subarray([{ topic: "m", path: "own.0" }, { topic: "other" }]),
  });
  fc.assert(
    fc.property(meters, fc.integer({ min: 0, max: 6300 }), (meter, units) => {
      const heard = newMeter(meterSettingsOf({ meter, total: "63", agents: [] }, 2));
      const payloads = new Map(payloadsOf(meter, new Big(units).div(100).toFixed()));
      for (const [place, { topic }] of readingsOf(meter).entries())
        hear(heard, place, Buffer.from(payloads.get(topic)).toString("latin1"), false, 0);
      expect(totalAt(heard, 1)).toBe(units);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.concurrent("up plays a scenario's readings and a silent meter", async (context) => {
  const events = [
    { atMs: 0, fault: "meter-silent", forMs: 1500 },
    { atMs: 500, total: 14 },
  ];
  const { file } = await chargers(context, ["a", "b"], {
    total: 32,
    meter: { ...JSON_METER, fallback: 20 },
    events,
  });
  const { status, stdout } = await launch(["up", file, "--until-settled", "--json"], {}, context).ended;
  const { agents, failures, warnings } = JSON.parse(stdout);
  expect([status, failures, warnings, agents.map(({ setpoint }) => setpoint)]).toEqual([
    0,
    [],
    [],
    ["7", "7"],
  ]);
});

test.concurrent("up makes up no reading where it drives devices", async (context) => {
  const fields = { total: 32, meter: { ...JSON_METER, fallback: 12 }, events: [{ atMs: 0, total: 30 }] };
  const { file } = await chargers(context, ["a", "b"], fields, (id) => ({ output: { topic: `${id}/set` } }));
  const broker = await startMosquitto(context);
  const devices = await startDevices(context, broker, ["a", "b"]);
  const { stdout } = await launch(
    ["up", file, "--broker", broker.url, "--until-settled", "--json"],
    {},
    context,
  ).ended;
  expect(JSON.parse(stdout).warnings).toEqual([expect.stringContaining("follow only the real meter")]);
  expect(devices.most).toBe(12);
});

test.concurrent.for(["node", "espruino"])(
  "%s agents follow a JSON meter with the first board dead, and fall back when it stops",
  async (engine, context) => {
    if (engine === "espruino") espruinoBin(context);
    const meter = { ...JSON_METER, timeoutMs: 3000, fallback: 18 };
    const { plan } = await chargers(context, ["a", "b", "c"], { total: 48, meter }, () => ({ minOn: 2 }));
    const broker = await startMosquitto(context);
    const { client } = await watchReports(context, plan, broker);
    let amps = 25;
    const speak = () =>
      client.publish(meter.topic, JSON.stringify({ Time: "", ENERGY: { Current: [amps, 0] } }));
    const timer = setInterval(speak, 200);
    context.onTestFinished(() => clearInterval(timer));
    const told = [];
    const onSetpoint = (index, units) => Object.assign(told, { [index]: units / 10 ** plan.scale.decimals });
    const fleet = await runFleet(context, plan, broker, { engine, onSetpoint });
    await eventually(() => expect(told).toEqual([5, 5, 5]));
    // A dead board's third stays reserved.
    await fleet.powerOff(0);
    for (const [reading, each] of [
      [4, 12],
      [13, 9],
    ]) {
      amps = reading;
      await eventually(() => expect(told.slice(1)).toEqual([each, each]));
    }
    clearInterval(timer);
    await eventually(() => expect(told.slice(1)).toEqual([6, 6]));
  },
);
