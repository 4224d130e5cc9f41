/** Sites with devices and meters, live. They mostly wait, so they run side by side, the longest first. */
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { writeBrokerFiles } from "../../../cli/boards/broker-files.ts";
import { loginsOf, usersOf } from "../../../deploy/access/logins.ts";
import { topicsOf } from "../../../protocol/topics.ts";
import {
  chargers,
  QUICK,
  runFleet,
  servers,
  startDevices,
  watchReports,
  wired,
} from "../../deploy/host/support.ts";
import { scratchFile, scratchFolder } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { eventually, launch } from "../../support/live/live.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";

const IDS = ["left", "right"];
const JSON_METER = {
  topic: "tele/mains/SENSOR",
  path: "ENERGY.Current[0]",
  scale: -1,
  offset: 40,
  reactMs: 400,
};

test.concurrent.for(["node", "espruino"])(
  "%s agents follow a JSON meter with the first board dead, and fall back when it stops",
  async (engine, context) => {
    if (engine === "espruino") espruinoBin(context);
    const meter = { ...JSON_METER, timeoutMs: 2000, fallback: 18 };
    const { plan } = await chargers(context, ["a", "b", "c"], { total: 48, meter, timing: QUICK }, () => ({
      minOn: 2,
    }));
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

test.concurrent.for(["with", "without"])(
  "two chargers that only speak MQTT share 25 A while up is killed, %s --state",
  async (kind, context) => {
    const { file } = await chargers(context, IDS, { total: 25 }, (id) => ({ ...wired(id), followMs: 200 }));
    const broker = await startMosquitto(context);
    const devices = await startDevices(context, broker, IDS);
    const folder = scratchFolder(context);
    const args = ["up", file, "--broker", broker.url, ...(kind === "with" ? ["--state", folder] : [])];
    const start = () => launch(args, { TMPDIR: folder }, context);

    const first = start();
    await devices.plug("right", "true");
    await devices.reach([0, 16]);
    // It dies as it lowers one setpoint for the other's sake.
    const lowered = new Promise((resolve) =>
      devices.client.on("message", (_, amps) => Number(amps) === 12 && resolve(0)),
    );
    await devices.plug("left", "true");
    await lowered;
    await first.stop("SIGKILL");
    await devices.plug("right", "false");

    const second = start();
    await devices.reach([16, 0]);
    await devices.plug("right", "true");
    await devices.reach([13, 12]);
    await eventually(() => expect(second.output.stderr).toMatch(/Kept.*\n {2}left 13, right 12\n/));
    expect((await second.stop()).status).toBe(0);
    expect(devices.most).toBe(25);
    if (kind === "with") expect(readdirSync(`${folder}/left`)).toEqual(["record0", "record1"]);
  },
);

const withOutput = (id) => ({ output: { topic: `${id}/set` } });

test.concurrent("up starts beside boards that only the broker remembers", async (context) => {
  const { file, plan } = await chargers(context, IDS, { total: 25, timing: QUICK }, withOutput);
  const broker = await startMosquitto(context);
  const devices = await startDevices(context, broker, IDS);
  await devices.client.publishAsync(topicsOf(plan).online(1), "1", { retain: true, qos: 1 });
  launch(["up", file, "--broker", broker.url], {}, context);
  await devices.reach([13, 12]);
});

test.concurrent("up does not start beside live boards, nor on their records", async (context) => {
  const { file } = await chargers(context, IDS, { total: 25 }, withOutput);
  const broker = await startMosquitto(context);
  const devices = await startDevices(context, broker, IDS);
  const state = scratchFolder(context);
  const start = (...more) => launch(["up", file, "--broker", broker.url, ...more], {}, context).ended;
  start("--state", state);
  await devices.reach([13, 12]);
  expect(await Promise.all([start(), start("--state", state)])).toMatchObject([
    { status: 2, stderr: expect.stringContaining("already running") },
    { status: 2, stderr: expect.stringContaining("another agent is running") },
  ]);
});

test.concurrent("up --board-logins runs under the access list", async (context) => {
  const events = [
    { atMs: 0, total: 14 },
    { atMs: 0, agent: "left", max: 6 },
  ];
  const { file, plan } = await chargers(context, IDS, { total: 25, meter: { topic: "mains" }, events });
  const folder = scratchFolder(context);
  const broker = { url: "", username: "boss", password: "hush" };
  writeBrokerFiles(plan, folder, { broker, users: usersOf(plan, broker), logins: loginsOf(plan, broker) });
  const config = `allow_anonymous false\npassword_file ${folder}/mosquitto.passwd\nacl_file ${folder}/mosquitto.acl`;
  const { url } = await startMosquitto(context, { config });
  const env = { SUMKEEP_MQTT_USERNAME: "boss", SUMKEEP_MQTT_PASSWORD: "hush" };
  const args = ["up", file, "--broker", url, "--board-logins", "--until-settled", "--json"];
  const { status, stdout } = await launch(args, env, context).ended;
  expect([status, JSON.parse(stdout).agents.map(({ setpoint }) => setpoint)]).toEqual([0, ["6", "8"]]);
});

test.concurrent("up stages a version 2 fleet's faults, and it recovers", async (context) => {
  const events = [
    { atMs: 1300, fault: "cut-off", agent: "left", forMs: 900 },
    { atMs: 1400, fault: "bit-flip", agent: "left", forMs: 100 },
    { atMs: 1500, fault: "wipe", agent: "right", forMs: 100 },
    { atMs: 1500, agent: "right", max: 9 },
  ];
  const { file } = await chargers(context, IDS, { total: 25, events, timing: QUICK });
  const { status, stdout } = await launch(["up", file, "--until-settled", "--json"], {}, context).ended;
  const { agents, warnings } = JSON.parse(stdout);
  expect([status, warnings, agents.map(({ setpoint }) => setpoint)]).toEqual([0, [], ["16", "9"]]);
});

test.concurrent("up prints the topic of version 1's total, with the name escaped", async (context) => {
  const { file } = await servers(context, IDS, { version: 1, name: "Garage Süd", total: 20 });
  const { output } = launch(["up", file], {}, context);
  await eventually(() => expect(output.stderr).toContain(" sumkeep/Garage%20S%c3%bcd/total "));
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
  const { file } = await chargers(context, ["a", "b"], fields, withOutput);
  const broker = await startMosquitto(context);
  const devices = await startDevices(context, broker, ["a", "b"]);
  const { stdout } = await launch(
    ["up", file, "--broker", broker.url, "--until-settled", "--json"],
    {},
    context,
  ).ended;
  expect(JSON.parse(stdout).warnings).toEqual([expect.stringContaining("follow only the real meter")]);
  // The broker's answer to this comes after all that it has passed on.
  await devices.client.unsubscribeAsync("nothing");
  expect(devices.most).toBe(12);
});

test.concurrent("up gives the reader's warnings while it runs", async (context) => {
  const file = scratchFile("bays.csv", "id,max,colour\nleft,16,red\nright,16,blue\n", context);
  const { output } = launch(["up", file, "--total", "20"], {}, context);
  await eventually(() => expect(output.stderr).toMatch(/Warning: .*colour/));
});
