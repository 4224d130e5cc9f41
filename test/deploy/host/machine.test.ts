import { expect, test } from "vitest";
import { seal } from "../../../firmware/wire/seal.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { topicsOf } from "../../../protocol/topics.ts";
import { eventually } from "../../support/live.ts";
import { startMosquitto } from "../../support/mosquitto.ts";
import { PATIENT, simulate } from "../../support/watch.ts";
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
