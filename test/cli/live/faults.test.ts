import { join } from "node:path";
import { expect, test } from "vitest";
import { programBuilder } from "../../../deploy/build/program.ts";
import { startEspruinoAgent } from "../../../deploy/host/espruino-process.ts";
import { optimumOf } from "../../../grade/optimum.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { scratchFolder } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { fetchAnew } from "../../support/live/fetch-anew.ts";
import {
  eventually,
  KEPT,
  launch,
  metricsAt,
  smallFleet,
  startRelay,
  watchSetpoints,
} from "../../support/live/live.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";

/** One interpreter for each board. The setpoints are those that it prints, after the console's prompt. */
async function startBoards(context, plan, url, onSetpoint) {
  const build = await programBuilder(plan, { board: "linux", brokerOf: () => ({ url }) });
  const boards = [];
  for (const index of plan.startUnits.keys())
    boards.push({ folder: scratchFolder(), program: await build(index) });
  const powerOff = (index) => boards[index].running.stop();
  function powerOn(index) {
    const { folder, program } = boards[index];
    boards[index].running = startEspruinoAgent(espruinoBin(context), folder, program.text, (line) => {
      const units = /setpoint (-?\d+)e/.exec(line)?.[1];
      if (units) onSetpoint(index, Number(units));
    });
  }
  for (const index of boards.keys()) powerOn(index);
  context.onTestFinished(() => Promise.all([...boards.keys()].map(powerOff)));
  return { powerOn, powerOff };
}

test("real Espruino boards keep the total through kills, a broker restart and a frozen connection", async (context) => {
  espruinoBin(context);
  let broker = await startMosquitto(context);
  // A small step and a slow relay keep the fleet in mid-run through all the faults.
  const { file, plan } = await smallFleet(5, {
    protocol: { map: { type: "uniform", q: 0.125 }, step: 0.01 },
  });
  const relay = await startRelay(broker.port);
  relay.delayMs = 100;
  const log = join(scratchFolder(), "fleet.jsonl");
  const startGateway = () => launch(["gateway", file, "--broker", broker.url, "--log", log, "--http", "0"]);
  let gateway = startGateway();
  let url = await gateway.pageUrl();
  const shows = (metrics) => eventually(async () => expect(await metricsAt(url)).toMatchObject(metrics));

  const setpoints = watchSetpoints(5);
  const fleet = await startBoards(context, plan, relay.url, setpoints.onSetpoint);
  async function isPaying() {
    await shows({ [KEPT]: 1, settled: 0, 'links{state="up"}': 5 });
    const before = setpoints.changes;
    await eventually(() => expect(setpoints.changes).toBeGreaterThan(before + 5));
  }

  await isPaying();
  await Promise.all([fleet.powerOff(0), fleet.powerOff(1)]);
  await shows({ [KEPT]: 0, 'agent_up{agent="s1"}': 0, 'agent_up{agent="s2"}': 0 });
  for (const board of [0, 1]) fleet.powerOn(board);

  await isPaying();
  await broker.stop();
  await eventually(async () => expect((await fetchAnew(url, "/health")).status).toBe(503));
  broker = await startMosquitto(context, { port: broker.port });

  await isPaying();
  await gateway.stop("SIGKILL");
  gateway = startGateway();
  url = await gateway.pageUrl();

  await isPaying();
  const will = topicsOf(plan).online(3);
  const connections = relay.connections(will).length;
  const thaw = relay.freeze(will);
  // The board must find out by itself, and then the old connection lets go of all that it held back.
  await eventually(() => expect(relay.connections(will).length).toBeGreaterThan(connections));
  thaw();

  relay.delayMs = 0;
  await shows({ [KEPT]: 1, settled: 1 });
  // What the boards print may come after what they publish.
  await eventually(() => {
    expect(setpoints.mostUnits).toBeGreaterThanOrEqual(plan.totalUnits);
    expect(setpoints.units.reduce((sum, units) => sum + units)).toBe(plan.totalUnits);
    const errors = optimumOf(plan.problem).shares.map(
      (best, i) => best - setpoints.units[i] * plan.scale.unit,
    );
    expect(Math.hypot(...errors)).toBeLessThanOrEqual(plan.epsilon);
  });
  expect(setpoints.mostUnits).toBe(plan.totalUnits);

  expect((await gateway.stop()).status).toBe(0);
  const verified = await launch(["verify", log, "--json"]).ended;
  expect(JSON.parse(verified.stdout)).toMatchObject({ verdict: "kept", settled: true });
  expect(verified.status).toBe(0);
});
