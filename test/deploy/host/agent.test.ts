import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { passwordLine } from "../../../deploy/access/logins.ts";
import { startNodeAgent } from "../../../deploy/host/node-agent.ts";
import { brokerOptionsOf, connectBroker } from "../../../protocol/broker.ts";
import { toAmount } from "../../../scenario/amounts.ts";
import { scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { background } from "../../support/live/background.ts";
import { findProgram, freePort, startMosquitto } from "../../support/live/mosquitto.ts";
import { runFleet, simulate, smallFile, smallPlan, until, watchFleet } from "../../support/live/watch.ts";

describe("sumkeep agent", () => {
  test("waits for its broker, prints each setpoint, and resumes from its records", async (context) => {
    const file = smallFile();
    const plan = await planFile(file, {});
    const port = await freePort();
    const start = (home) =>
      background(["agent", file, "--agent", "c", "--broker", `127.0.0.1:${port}`], { XDG_STATE_HOME: home });
    const home = scratchFolder();
    const first = start(home);
    await until(
      () => /nothing listens there.*Still trying/.test(first.result.stderr),
      "a word about the broker",
    );
    expect(await start(home).done).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("another agent is running"),
    });

    const broker = await startMosquitto(context, { port });
    const watch = await watchFleet(plan, broker);
    await runFleet(plan, broker, "node", { startsOff: (index) => index === 2 });
    await watch.settled();
    first.child.kill("SIGTERM");
    const { status, stdout } = await first.done;
    const last = toAmount(simulate(plan).shares[2], plan.scale.decimals);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^1\n([\d.]+\n)+$/)]);
    expect(stdout.split("\n").at(-2)).toBe(last);

    await broker.stop();
    const again = start(home);
    await until(() => again.result.stdout.includes("\n"), "a setpoint");
    expect(again.result.stdout).toBe(`${last}\n`);
  });

  test("tells a refused login by its cause, and never prints the password", async (context) => {
    const passwords = scratchFile("passwd", passwordLine({ username: "u", password: "right" }, 101));
    const { port } = await startMosquitto(context, {
      config: `allow_anonymous false\npassword_file ${passwords}`,
    });
    const url = `mqtt://u:hush@127.0.0.1:${port}`;
    const { status, stderr } = await background([
      "agent",
      smallFile(),
      "--agent",
      "a",
      "--broker",
      url,
      "--state",
      scratchFolder(),
    ]).done;
    expect([status, stderr]).toEqual([2, expect.stringMatching(/not authorized.*SUMKEEP_MQTT_PASSWORD/)]);
    expect(stderr).not.toContain("hush");
  });

  test("names an id that the file lacks", () => {
    const { status, stderr } = sumkeep([
      "agent",
      smallFile(),
      "--agent",
      "zebra",
      "--broker",
      "broker.example",
    ]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('has no agent "zebra"')]);
  });
});

test("a Node agent that cannot store a record stays at its min, and starts again once it can", async (context) => {
  const plan = await smallPlan();
  const broker = await startMosquitto(context);
  const watch = await watchFleet(plan, broker);
  await runFleet(plan, broker, "node", { startsOff: (index) => index === 2 });
  const [folder, setpoints, failures] = [scratchFolder(), [], []];
  const agent = await startNodeAgent(plan, 2, {
    broker,
    folder,
    onSetpoint: (units) => setpoints.push(units),
    onRestart: (error) => failures.push(error.code),
  });
  onTestFinished(agent.stop);
  mkdirSync(join(folder, "record1"));
  await until(() => failures.length > 0, "a failure");
  // It may have tried more than once by now.
  expect([new Set(failures), new Set(setpoints)]).toEqual([new Set(["EISDIR"]), new Set([plan.minUnits[2]])]);
  rmSync(join(folder, "record1"), { recursive: true });
  await watch.settled();
  // The restart begins the rounds again, so only ε is promised, and not the simulator's very integers.
  expect(setpoints.at(-1)).toBe(watch.shares()[2]);
  expect(watch.shares().reduce((sum, units) => sum + units)).toBe(plan.totalUnits);
  const errors = [14 / 3, 20 / 3, 26 / 3].map((best, i) => best - watch.shares()[i] * plan.scale.unit);
  expect(Math.hypot(...errors)).toBeLessThanOrEqual(plan.epsilon);
});

describe("a broker's options", () => {
  test("come from the URL, the environment or a file", () => {
    const env = {
      SUMKEEP_MQTT_USERNAME: "u",
      SUMKEEP_MQTT_PASSWORD_FILE: scratchFile("password", "p w\r\n"),
    };
    expect(brokerOptionsOf({ broker: "mqtts://host" }, env)).toEqual({
      url: "mqtts://host:8883",
      username: "u",
      password: "p w",
    });
    expect(brokerOptionsOf({ broker: "mqtt://v:a%40b@host:1" }, env)).toEqual({
      url: "mqtt://host:1",
      username: "v",
      password: "a@b",
    });
  });

  test.each([
    "mqtt://u:hush/x@host",
    "mqtt://u:hush#x@host",
    "u:hush",
    "mqtt://u:hush%@host",
    "ws://u:hush@host",
  ])("do not repeat %s", (broker) => {
    expect(() => brokerOptionsOf({ broker }, {})).toThrow(/^--broker: (?!.*hush)/);
  });

  test("let mqtts:// trust the given authority, and no other", async (context) => {
    context.skip(!findProgram("openssl"), "OpenSSL is not installed");
    const cwd = scratchFolder();
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=test";
    spawnSync(
      "openssl",
      `${request} -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out ca.pem`.split(" "),
      { cwd },
    );
    const { port } = await startMosquitto(context, {
      config: `certfile ${cwd}/ca.pem\nkeyfile ${cwd}/key.pem`,
    });
    const url = `mqtts://127.0.0.1:${port}`;
    await expect(connectBroker({ url })).rejects.toThrow(/certificate is not trusted.*--ca/);
    await expect(connectBroker({ url: url.replace("mqtts", "mqtt") })).rejects.toThrow(
      /takes mqtt:\/\/ or mqtts:\/\//,
    );
    const [plan, broker] = [await smallPlan(), brokerOptionsOf({ broker: url, ca: join(cwd, "ca.pem") }, {})];
    const watch = await watchFleet(plan, broker);
    await runFleet(plan, broker, "node");
    await watch.settled();
    expect(watch.shares()).toEqual(simulate(plan).shares);
  });
});
