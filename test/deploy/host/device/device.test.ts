import { expect, test } from "vitest";
import { startNodeAgent } from "../../../../deploy/host/node-agent.ts";
import { connectBroker } from "../../../../protocol/broker.ts";
import { connectionOf } from "../../../../protocol/connection.ts";
import { scratchFolder } from "../../../support/cli.ts";
import { eventually } from "../../../support/live/live.ts";
import { startMosquitto } from "../../../support/live/mosquitto.ts";
import { startProxy } from "../../../support/live/proxy.ts";
import { chargers, QUICK, runFleet, STEADY, servers, startDevices, watchReports, wired } from "../support.ts";

const IDS = ["a", "b"];
const NEVER = 2 ** 31 - 1;

test.concurrent("a device is idle until heard, is told again and again, and nonsense changes nothing", async (context) => {
  const { plan } = await chargers(context, IDS, { total: 25 }, (id) => ({
    ...wired(id),
    output: { topic: `${id}/set`, resendMs: 100 },
  }));
  const broker = await startMosquitto(context);
  const devices = await startDevices(context, broker, IDS);
  const warnings = [];
  await devices.plug("a", "true");
  await runFleet(context, plan, broker, { onWarning: (message) => warnings.push(message) });
  await devices.reach([16, 0]);
  for (const payload of ["unavailable", "", "-1"]) await devices.plug("a", payload);
  for (const payload of ["1", "2", "7.9"]) await devices.plug("b", payload);
  await devices.reach([16, 7]);
  expect(warnings.sort()).toEqual([
    expect.stringContaining('a: a demand on a/car is "unavailable"'),
    expect.stringContaining('b: a demand on b/car is "1", which is below minOn (6)'),
  ]);
  devices.log.length = 0;
  await eventually(() => expect(devices.log.filter(({ id }) => id === "a").length).toBeGreaterThan(2));
  await devices.plug("b", "1000");
  await devices.reach([13, 12]);
  expect(devices.most).toBe(25);
});

test.concurrent("a lower setpoint that was lost with the connection arrives before what it freed is used", async (context) => {
  const { plan } = await chargers(context, IDS, { total: 16 }, (id) => ({
    ...wired(id),
    output: { topic: `${id}/set`, resendMs: NEVER },
  }));
  const broker = await startMosquitto(context);
  const proxy = await startProxy(broker.port);
  context.onTestFinished(proxy.stop);
  const devices = await startDevices(context, broker, IDS);
  await devices.plug("a", "true");
  await runFleet(context, plan, broker, { startsOff: (index) => index === 0 });
  let isFragile = false;
  const agent = await startNodeAgent(plan, 0, {
    broker: proxy,
    folder: scratchFolder(context),
    onSetpoint: () => isFragile && proxy.cut(),
  });
  context.onTestFinished(agent.stop);
  await devices.reach([16, 0]);
  isFragile = true;
  await devices.plug("b", "true");
  await devices.reach([8, 8]);
  expect(devices.most).toBe(16);
});

test.concurrent("a fleet without records waits until an earlier run's devices have followed", async (context) => {
  const followMs = 400;
  const { plan } = await chargers(context, IDS, { total: 16, timing: QUICK }, (id) => ({
    ...wired(id),
    followMs,
  }));
  const broker = await startMosquitto(context);
  const devices = await startDevices(context, broker, IDS, [0, 16]);
  const watch = await watchReports(context, plan, broker);
  await devices.plug("a", "true");
  const fleet = await runFleet(context, plan, broker, { startsOff: (index) => index === 1 });
  await eventually(() => expect(watch.reports[0]?.number).toBeGreaterThan(2));
  const onMs = performance.now();
  await fleet.powerOn(1);
  await devices.reach([16, 0]);
  expect(devices.most).toBe(16);
  expect(devices.log.find(({ amps }) => amps > 0).atMs - onMs).toBeGreaterThan(followMs + plan.fleet.quietMs);
});

test.concurrent("an agent with costs does not take its record's word for what its device wants", async (context) => {
  const { plan } = await servers(context, IDS, { total: 12, timing: { ...STEADY, wearMs: 10 } }, wired);
  const broker = await startMosquitto(context);
  const devices = await startDevices(context, broker, IDS);
  const stateFolder = scratchFolder(context);
  const fleet = await runFleet(context, plan, broker, { stateFolder });
  await devices.plug("a", "true");
  await eventually(() => expect(devices.told[0]).toBeGreaterThan(10.5));
  await fleet.powerOff(0);
  await devices.plug("a", "");
  const told = [];
  const agent = await startNodeAgent(plan, 0, {
    broker,
    folder: `${stateFolder}/a`,
    onSetpoint: (units) => told.push(units),
  });
  await agent.stop();
  expect(told).toEqual([plan.minUnits[0]]);
});

test.concurrent("under a meter, a device goes to its min when its agent is knocked off, or dies", async (context) => {
  const { plan } = await chargers(
    context,
    IDS,
    { total: 32, meter: { topic: "mains", fallback: 32 } },
    (id) => ({
      output: { topic: `${id}/set` },
    }),
  );
  const broker = await startMosquitto(context);
  const devices = await startDevices(context, broker, IDS);
  const fleet = await runFleet(context, plan, broker);
  await devices.reach([16, 16]);
  devices.log.length = 0;
  const { clientId } = connectionOf(plan, 1);
  await (await connectBroker(broker, { clientId, reconnectPeriod: 0 })).endAsync();
  await eventually(() => expect(devices.log).toContainEqual(expect.objectContaining({ id: "b", amps: 0 })));
  await devices.reach([16, 16]);
  await fleet.powerOff(0);
  await devices.reach([0, 16]);
});
