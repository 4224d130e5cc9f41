import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startFleet } from "../../../deploy/host/fleet.ts";
import { pack, unpack } from "../../../firmware/wire/packing.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { FIELD } from "../../gateway/support.ts";
import { scratchFolder } from "../../support/cli.ts";
import { fetchAnew } from "../../support/live/fetch-anew.ts";
import { clientAt, eventually, KEPT, launch, metricsAt, smallFleet } from "../../support/live/live.ts";
import { findProgram, startMosquitto } from "../../support/live/mosquitto.ts";

async function nodeFleet(context, plan, broker, startsOff) {
  const fleet = await startFleet(plan, {
    broker,
    engine: "node",
    stateFolder: scratchFolder(context),
    startsOff,
  });
  context.onTestFinished(fleet.stop);
  return fleet;
}

/** The latest payload on each topic. */
async function overhear(context, url, filters) {
  const client = await clientAt(url, context);
  const latest = {};
  client.on("message", (topic, payload) => {
    latest[topic] = payload;
  });
  await client.subscribeAsync(filters);
  return { client, latest };
}

test.concurrent("a gateway that joins late goes from unknown to kept, and to broken on a tampered share", async (context) => {
  const { url } = await startMosquitto(context);
  const { file, plan } = await smallFleet(3, {}, context);
  const topic = topicsOf(plan).report(1);
  const { client, latest } = await overhear(context, url, topic);
  const fleet = await nodeFleet(context, plan, { url }, (board) => board === 2);
  await eventually(() => expect(latest[topic]).toBeDefined());

  const log = join(scratchFolder(context), "fleet.jsonl");
  const gateway = launch(["gateway", file, "--broker", url, "--log", log, "--json"], {}, context);
  await eventually(() =>
    expect(gateway.output.stderr).toMatch(/Unknown\.[\s\S]*No report has come from s3\./),
  );
  await fleet.powerOn(2);
  await eventually(() => expect(gateway.output.stderr).toContain("Kept."));

  await fleet.powerOff(1);
  const fields = unpack(latest[topic].toString("latin1"));
  fields[FIELD.number] += 100;
  fields[FIELD.share] += 1;
  client.publish(topic, Buffer.from(pack(fields), "latin1"));
  await eventually(() => expect(gateway.output.stderr).toContain("Broken."));
  for (const { status, stdout } of [
    await gateway.stop(),
    await launch(["verify", log, "--json"], {}, context).ended,
  ]) {
    expect(status).toBe(1);
    expect(JSON.parse(stdout).verdict).toBe("broken");
    expect(JSON.parse(stdout).reasons[0]).toMatch(/^s2: its share/);
  }
});

test.concurrent("a board of another plan is named, and another fleet is not", async (context) => {
  const { url } = await startMosquitto(context);
  const { file, plan } = await smallFleet(3, {}, context);
  await nodeFleet(context, plan, { url }, (board) => board === 1);
  await nodeFleet(
    context,
    (await smallFleet(3, { total: 140 }, context)).plan,
    { url },
    (board) => board !== 1,
  );
  await nodeFleet(context, (await smallFleet(3, { name: "other" }, context)).plan, { url });
  const page = await launch(
    ["gateway", file, "--total", "150", "--broker", url, "--http", "0"],
    {},
    context,
  ).pageUrl();
  await eventually(async () =>
    expect(await (await fetchAnew(page, "/health")).json()).toMatchObject({
      verdict: "unknown",
      reasons: [
        expect.stringMatching(/waiting for every neighbor: s1 and s3/),
        expect.stringMatching(/^Another plan .* in the place of s2\./),
        "No report has come from s2.",
      ],
    }),
  );
});

test.concurrent("the broker's password reaches no log, page or output", async (context) => {
  const passwd = findProgram("mosquitto_passwd");
  context.skip(!passwd, "Mosquitto is not installed");
  const folder = scratchFolder(context);
  const [passwords, log] = [join(folder, "passwords"), join(folder, "fleet.jsonl")];
  writeFileSync(passwords, "", { mode: 0o600 });
  spawnSync(passwd, ["-b", passwords, "ann", "plum-jam"]);
  const { url } = await startMosquitto(context, {
    config: `allow_anonymous false\npassword_file ${passwords}`,
  });
  const { file } = await smallFleet(3, {}, context);
  const up = launch(
    ["up", file, "--broker", url.replace("//", "//ann:plum-jam@"), "--log", log],
    {},
    context,
  );
  const page = await up.pageUrl();
  await eventually(async () => expect(await metricsAt(page)).toMatchObject({ [KEPT]: 1, settled: 1 }));
  const html = await (await fetchAnew(page)).text();
  const { stdout, stderr } = await up.stop();
  expect([html, stdout, stderr, readFileSync(log, "utf8")].join()).not.toContain("plum-jam");
});

test.concurrent("Home Assistant is told of each sensor, and of what is no longer known", async (context) => {
  const { url } = await startMosquitto(context);
  const agents = ["bay/1 #+", "bay_2f1", "Küche"].map((id) => ({
    id,
    cost: { type: "quadratic", a: 1 },
    min: 0,
    max: 20,
  }));
  const { file, plan } = await smallFleet(3, { name: "my site", unit: "A", total: 30, agents }, context);
  const fleet = await nodeFleet(context, plan, { url });
  const gateway = launch(["gateway", file, "--broker", url, "--home-assistant"], {}, context);
  await eventually(() => expect(gateway.output.stdout).toContain("Kept."));

  // It starts after the gateway, and so has only what was retained.
  const { latest } = await overhear(context, url, ["homeassistant/#", "sumkeep/+/state/+"]);
  const configTopics = () => Object.keys(latest).filter((topic) => topic.startsWith("homeassistant/"));
  await eventually(() => expect(configTopics()).toHaveLength(5));
  for (const topic of configTopics())
    expect(topic).toMatch(/^homeassistant\/sensor\/[\w-]+\/[\w-]+\/config$/);
  const configs = configTopics().map((topic) => JSON.parse(latest[topic]));
  expect(new Set(configs.map((config) => config.unique_id)).size).toBe(5);
  expect(configs.find((config) => config.name === "Küche setpoint").unit_of_measurement).toBe("A");
  // Home Assistant takes options only on an enum, and refuses a unit or a state class beside them.
  const { device_class, options, ...rest } = configs.find((config) => config.name === "Verdict");
  expect([device_class, options]).toEqual(["enum", ["kept", "broken", "unknown"]]);
  expect(Object.keys(rest).join()).toBe(
    "name,unique_id,state_topic,availability_topic,expire_after,device,origin",
  );
  const shows = (states) =>
    eventually(() =>
      expect(
        Object.fromEntries(configs.map(({ name, state_topic }) => [name, String(latest[state_topic])])),
      ).toMatchObject(states),
    );
  await shows({ Verdict: "kept", Total: "30", "bay/1 #+ setpoint": "10", "Küche setpoint": "10" });
  await eventually(() => expect(String(latest[configs[0].availability_topic])).toBe("online"));

  await fleet.powerOff(2);
  await shows({ Verdict: "unknown", "bay/1 #+ setpoint": "10", "Küche setpoint": "None" });
  await gateway.stop("SIGKILL");
  await eventually(() => expect(String(latest[configs[0].availability_topic])).toBe("offline"));
});
