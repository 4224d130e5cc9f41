import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { seal } from "../../../firmware/wire/seal.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { topicsOf } from "../../../protocol/topics.ts";
import { eventually } from "../../support/live/live.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";
import { PATIENT, simulate } from "../../support/live/watch.ts";
import { chargers, runFleet, servers, watchReports } from "./support.ts";

test.concurrent("version 2's Node agents end on the simulator's integers", async (context) => {
  const { plan } = await servers(context, ["a", "b", "c"], { total: 20, timing: PATIENT });
  const broker = await startMosquitto(context);
  const watch = await watchReports(context, plan, broker);
  await runFleet(context, plan, broker);
  const { shares } = simulate(plan);
  await eventually(() => {
    expect(watch.reports).toMatchObject(shares.map((units) => ({ atRest: true, setpointUnits: units })));
  });
});

test.concurrent("they take a command, but not one that the broker has kept", async (context) => {
  const { plan } = await chargers(context, ["a", "b"], { total: 32 });
  const broker = await startMosquitto(context);
  const watch = await watchReports(context, plan, broker);
  const setTotal = (version, amps, retain) => {
    const command = seal(CRC, plan.fleet.planId, [0, 0, version, amps * 10 ** plan.scale.decimals]);
    return watch.client.publishAsync(topicsOf(plan).command(1), Buffer.from(command, "latin1"), {
      retain,
      qos: 1,
    });
  };
  await setTotal(9, 14, true);
  await runFleet(context, plan, broker);
  await eventually(() => expect(watch.setpoints()).toEqual([16, 16]));
  await setTotal(1, 20, false);
  await eventually(() => expect(watch.setpoints()).toEqual([10, 10]));
});

test.concurrent("an agent that is cut off stays so through a power cut, and then comes back", async (context) => {
  const { plan } = await chargers(context, ["a", "b"], { total: 32 });
  const broker = await startMosquitto(context);
  const { client, reports } = await watchReports(context, plan, broker);
  const presence = [];
  client.on(
    "message",
    (topic, payload) => topic === topicsOf(plan).online(0) && presence.push(String(payload)),
  );
  await client.subscribeAsync(topicsOf(plan).online(0));
  const fleet = await runFleet(context, plan, broker);
  await eventually(() => expect(presence).toEqual(["1"]));
  await fleet.setCutOff(0, true);
  await fleet.powerOff(0);
  await fleet.powerOn(0);
  await eventually(() => expect(presence).toContain("0"));
  // Longer than an agent waits before it dials again.
  await sleep(2000);
  expect(presence).toEqual(["1", "0"]);
  await fleet.setCutOff(0, false);
  await eventually(() => expect([presence.at(-1), reports[0].setpointUnits > 0]).toEqual(["1", true]));
});
