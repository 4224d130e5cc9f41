/** Version 2's programs on the real interpreter, through a real broker. */
import { expect, onTestFinished, test } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { startEspruinoAgent } from "../../../deploy/host/espruino-process.ts";
import { chargers, watchReports } from "../../deploy/host/support.ts";
import { scratchFolder } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { startMosquitto } from "../../support/mosquitto.ts";
import { PATIENT, simulate, smallFile, until } from "../../support/watch.ts";
import { programsOf, protocolOf } from "./bare-site.ts";

async function startBoards(context, plan, options = {}) {
  const bin = espruinoBin(context);
  const broker = await startMosquitto(context);
  const programs = await programsOf(plan, { brokerOf: () => broker, ...options });
  const watch = await watchReports(plan, broker);
  const printed = programs.map((program) => {
    const lines = [];
    onTestFinished(startEspruinoAgent(bin, scratchFolder(), program, (line) => lines.push(line.trim())).stop);
    return lines;
  });
  return { ...watch, printed };
}

test("a fleet that runs rounds ends on the simulator's integers", async (context) => {
  const plan = await planFile(smallFile({ version: 2, epsilon: 0.01 }), {});
  const { reports, printed } = await startBoards(context, plan);
  await until(() => protocolOf(plan).isSettled(reports), "the fleet to settle");
  const { rounds, shares } = simulate(plan);
  expect(rounds).toBeGreaterThan(5);
  expect(reports.map((report) => [report.round, report.setpointUnits])).toEqual(
    shares.map((units) => [rounds, units]),
  );
  const line = `setpoint ${shares[0] / 10 ** plan.scale.decimals}`;
  await until(() => printed[0].at(-1).endsWith(line), line);
});

test("a site follows its meter", async (context) => {
  const meter = { topic: "tele/Zähler", path: "ENERGY.Current", scale: -1, offset: 40 };
  const { plan } = await chargers(["a", "b", "c"], { total: 40, meter, timing: PATIENT });
  const { client, setpoints } = await startBoards(context, plan);
  let amps = 9.5;
  const timer = setInterval(() => client.publish(meter.topic, `{"ENERGY":{"Current":${amps}}}`), 300);
  onTestFinished(() => clearInterval(timer));
  await until(() => `${setpoints()}` === "10,10,10", "30 A to be shared");
  amps = 26;
  await until(() => `${setpoints().sort()}` === "0,7,7", "one charger to stop");
  expect(setpoints().sort()).toEqual([0, 7, 7]);
});
