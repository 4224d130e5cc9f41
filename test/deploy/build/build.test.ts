import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { fileNamesOf } from "../../../deploy/build/file-names.ts";
import { startEspruinoAgent } from "../../../deploy/host/espruino-process.ts";
import { startNodeAgent } from "../../../deploy/host/node-agent.ts";
import { SET_LOCAL, SET_TOTAL } from "../../../firmware/v1/ledger/commands.ts";
import { FORMAT, pack } from "../../../firmware/wire/packing.ts";
import { connectBroker } from "../../../protocol/broker.ts";
import { totalOf } from "../../../protocol/v1/audit.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { freePort, startMosquitto } from "../../support/live/mosquitto.ts";
import { expectSameAsSimulator, smallFile, until, watchFleet } from "../../support/live/watch.ts";

const OPERATOR = { SUMKEEP_MQTT_USERNAME: "boss", SUMKEEP_MQTT_PASSWORD: "hush-mqtt" };
const WIFI = { SUMKEEP_WIFI_NAME: "garage", SUMKEEP_WIFI_PASSWORD: "hush-wifi" };
const ELSEWHERE = "mqtt://broker.example";

function build(file, args, env = {}) {
  const out = join(scratchFolder(), "boards");
  return { out, ...sumkeep(["build", file, "--out", out, ...args], { env: { ...process.env, ...env } }) };
}

describe("build", () => {
  test("writes a program for each board, with passwords that only its owner can read", () => {
    const env = {
      ...OPERATOR,
      SUMKEEP_WIFI_NAME: "garage",
      SUMKEEP_WIFI_PASSWORD_FILE: scratchFile("wifi", "hush-wifi\n"),
    };
    const { out, status, stdout, stderr } = build(
      smallFile(),
      ["--broker", ELSEWHERE, "--board", "esp32c3", "--json"],
      env,
    );
    expect(status).toBe(0);
    expect(readdirSync(out)).toEqual(["a.js", "b.js", "c.js", "mosquitto.acl"]);
    expect(stdout + stderr + readFileSync(join(out, "mosquitto.acl"))).not.toContain("hush");
    expect(stderr).toContain("--board-logins");
    for (const { file, bytes } of JSON.parse(stdout).agents) {
      expect([statSync(file).size, statSync(file).mode & 0o777]).toEqual([bytes, 0o600]);
      for (const password of ["hush-mqtt", "hush-wifi"])
        expect(readFileSync(file, "utf8")).toContain(password);
    }
  });

  const cost = { type: "quadratic", a: 1 };
  const hub = {
    network: { topology: "star" },
    agents: Array.from({ length: 60 }, (_, i) => ({ id: `n${i}`, cost })),
  };
  test.each([
    [{}, ["--broker", ELSEWHERE, "--board", "esp32"], {}, /needs a Wi-Fi network/],
    [{}, ["--broker", "mqtt://localhost", "--board", "esp32"], WIFI, /localhost is the board itself/],
    [{}, ["--broker", "mqtts://broker.example"], {}, /has no TLS/],
    [{}, ["--broker", "http://u:hush@broker.example"], {}, /write mqtt:\/\/HOST:PORT/],
    [{}, ["--broker", ELSEWHERE, "--board-logins"], {}, /Set SUMKEEP_MQTT_PASSWORD/],
    [{}, ["--broker", ELSEWHERE, "--code", "absent.ts"], {}, /no file absent\.ts/],
    [hub, ["--broker", ELSEWHERE, "--board", "esp32c3"], WIFI, /n0: with 59 links .* has 4095/],
    [
      { version: 2 },
      ["--broker", ELSEWHERE, "--board", "esp8266"],
      WIFI,
      /of stack, .* has 5300.* not supported/,
    ],
  ])("refuses case %#, and writes nothing", (changes, args, env, message) => {
    const { out, status, stderr } = build(smallFile(changes), args, env);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toContain("hush");
    expect(statSync(out, { throwIfNoEntry: false })).toBeUndefined();
  });

  test("keeps any id inside the folder, and apart from the others", () => {
    expect(fileNamesOf(["bay 1", "Süd", "../x", "a", "A", "a~4", "nul", "x".repeat(200)])).toEqual([
      "bay 1",
      "Süd",
      "%2e.%2fx",
      "a",
      "A~4",
      "a%7e4",
      "%6eul",
      `${"x".repeat(60)}~7`,
    ]);
  });
});

test("under the ACL, a board's login cannot move another's share or change the total", async (context) => {
  const file = smallFile();
  const plan = await planFile(file, {});
  const topics = topicsOf(plan);
  const port = await freePort();
  const { out } = build(file, ["--broker", `mqtt://127.0.0.1:${port}`, "--board-logins"], OPERATOR);
  const config = `allow_anonymous false\npassword_file ${out}/mosquitto.passwd\nacl_file ${out}/mosquitto.acl`;
  const { url } = await startMosquitto(context, { port, config });
  const logins = JSON.parse(readFileSync(join(out, "logins.json"), "utf8"));
  const operator = { url, username: "boss", password: "hush-mqtt" };
  const watch = await watchFleet(plan, { url, ...logins.gateway });
  for (const [index, login] of logins.agents.entries()) {
    // The keeper is the built program itself, where there is an interpreter.
    const agent =
      index === 0 && process.env.ESPRUINO_BIN
        ? startEspruinoAgent(
            process.env.ESPRUINO_BIN,
            scratchFolder(),
            readFileSync(join(out, "a.js"), "utf8"),
            () => {},
          )
        : await startNodeAgent(plan, index, { broker: { url, ...login }, folder: scratchFolder() });
    onTestFinished(agent.stop);
  }
  await watch.settled();
  expectSameAsSimulator(plan, watch);

  const units = (amount) => Math.round(amount / plan.scale.unit);
  const packed = (...fields) => Buffer.from(pack([FORMAT, plan.fleet.planId, ...fields]), "latin1");
  const lowerMax = [topics.command(2), packed(SET_LOCAL, 0, units(2), ...watch.reports[2].local.slice(2))];
  async function publishAs(broker, ...messages) {
    const client = await connectBroker(broker);
    for (const [topic, payload] of messages) await client.publishAsync(topic, payload, { qos: 1 });
    await client.endAsync();
  }
  const forged = [topics.link(0, 2), topics.report(2), topics.online(2), `${topics.base}/2/min`].map(
    (topic) => [topic, "forged"],
  );
  for (const login of [logins.agents[1], logins.gateway]) {
    await publishAs(
      { url, ...login },
      [topics.total, "10"],
      [topics.command(0), packed(SET_TOTAL, 0, units(10))],
      lowerMax,
      ...forged,
    );
  }
  await publishAs({ url, ...logins.meter }, lowerMax, ...forged);
  await sleep(1000);
  expect(
    watch.messages.filter(({ from, payload }) => from === "set" || String(payload) === "forged"),
  ).toEqual([]);
  expect(totalOf(watch.reports[0])).toBe(plan.totalUnits);
  expectSameAsSimulator(plan, watch);

  // The same messages do work, from those who may send them.
  await publishAs({ url, ...logins.meter }, [topics.total, "10"]);
  await publishAs(operator, lowerMax);
  await until(
    () => totalOf(watch.reports[0]) === units(10) && watch.reports[2].setpointUnits <= units(2),
    "both changes",
  );
});
