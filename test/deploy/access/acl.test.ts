import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeBrokerFiles } from "../../../cli/boards/broker-files.ts";
import { loginsOf, passwordLine, usersOf } from "../../../deploy/access/logins.ts";
import { mergeAcl, mergePasswords } from "../../../deploy/access/merge.ts";
import { connectBroker } from "../../../protocol/broker.ts";
import { topicsOf } from "../../../protocol/topics.ts";
import { scratchFolder } from "../../support/cli.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";
import { chargers, runFleet, startDevices, wired } from "../host/support.ts";

const IDS = ["a", "b", "c"];
const ROOT = { username: "root", password: "r" };

/** Writes each fleet's files into one folder, over a login of the user's own that may do anything. */
async function guardedBroker(context, plans) {
  const folder = scratchFolder(context);
  writeFileSync(join(folder, "mosquitto.acl"), "user root\ntopic #");
  writeFileSync(join(folder, "mosquitto.passwd"), passwordLine(ROOT, 101));
  const logins = plans.map((plan, at) => {
    const broker = { url: "", username: `boss${at}`, password: "hush" };
    writeBrokerFiles(plan, folder, { broker, users: usersOf(plan, broker), logins: loginsOf(plan, broker) });
    const operator = { username: broker.username, password: broker.password };
    return { operator, ...JSON.parse(readFileSync(join(folder, "logins.json"), "utf8")) };
  });
  expect(statSync(join(folder, "mosquitto.acl")).mode & 0o077).toBe(0);
  const config = `allow_anonymous false\npassword_file ${folder}/mosquitto.passwd\nacl_file ${folder}/mosquitto.acl`;
  return { url: (await startMosquitto(context, { config })).url, logins };
}

/** The names of the topics that reach each login from the root, and the root from each. */
async function survey(context, url, logins, topics) {
  const names = new Map(Object.entries(topics).map(([name, topic]) => [topic, name]));
  async function listen({ username, password }) {
    const client = await connectBroker({ url, username, password });
    context.onTestFinished(() => client.endAsync(true));
    const heard = [];
    client.on("message", (topic, from) => heard.push([names.get(topic), String(from)]));
    await client.subscribeAsync("#");
    const from = (sender) => heard.flatMap(([name, each]) => (each === sender ? name : [])).join(" ");
    // The broker's answer to this comes after all that it has passed on.
    const drain = () => client.unsubscribeAsync("nothing");
    return { client, from, drain };
  }
  const clients = {};
  for (const [who, login] of Object.entries({ ...logins, root: ROOT })) clients[who] = await listen(login);
  for (const [who, { client }] of Object.entries(clients)) {
    await Promise.all([...names.keys()].map((topic) => client.publishAsync(topic, who, { qos: 1 })));
  }
  for (const { drain } of Object.values(clients)) await drain();
  const rightsOf = (who) => ({ reads: clients[who].from("root"), writes: clients.root.from(who) });
  return Object.fromEntries(Object.keys(logins).map((who) => [who, rightsOf(who)]));
}

test.concurrent("each login reads and writes its own topics, and none of another fleet's", async (context) => {
  const meter = { topic: "tele/Zähler 1/SENSOR", add: [{ topic: "own/draw" }] };
  const network = { topology: "line" };
  const { plan } = await chargers(context, IDS, { name: "Garage Süd", total: 20, meter, network }, (id) => ({
    output: { topic: `${id}/set`, off: { topic: `${id}/stop`, payload: "1" } },
    demand: { topic: `${id}/car` },
  }));
  const other = await chargers(context, IDS, { name: "Garage Süd-device", total: 20, network });
  const { url, logins } = await guardedBroker(context, [plan, other.plan]);
  const [ours, theirs] = logins;
  const { broadcast, link, command, report, online } = topicsOf(plan);
  const topics = {
    ...Object.fromEntries(IDS.map((id, i) => [`${id}>all`, broadcast(i)])),
    "a>b": link(0, 1),
    "b>a": link(1, 0),
    "c>b": link(2, 1),
    "a>c": link(0, 2),
    "set>a": command(0),
    "set>b": command(1),
    "report-a": report(0),
    "report-b": report(1),
    "online-a": online(0),
    "online-b": online(1),
    mains: meter.topic,
    draw: "own/draw",
    ...Object.fromEntries(["a/set", "a/stop", "a/car", "b/set", "b/car"].map((topic) => [topic, topic])),
    state: "sumkeep/Garage%20S%c3%bcd/state/verdict",
    sensor: "homeassistant/sensor/sumkeep-Garage_2520S_25c3_25bcd/total/config",
    hass: "hass/sensor/sumkeep-Garage_2520S_25c3_25bcd/total/config",
    lamp: "homeassistant/sensor/lamp/power/config",
  };
  const { operator, gateway, homeAssistant, agents } = ours;
  const users = { operator, gateway, homeAssistant, meter: ours.meter, a: agents[0], car: agents[0].device };
  const strangers = {
    board: theirs.agents[0],
    boss: theirs.operator,
    watcher: theirs.gateway,
    mains: theirs.meter,
  };
  const watched = `${Object.keys(topics).slice(0, 15).join(" ")} state sensor hass`;
  expect(await survey(context, url, { ...users, ...strangers }, topics)).toEqual({
    operator: { reads: watched, writes: "set>a set>b state sensor hass" },
    gateway: { reads: watched, writes: "state sensor hass" },
    homeAssistant: { reads: "state sensor hass lamp", writes: "" },
    meter: { reads: "", writes: "mains draw" },
    a: { reads: "b>all b>a set>a mains draw a/car", writes: "a>all a>b report-a online-a a/set a/stop" },
    car: { reads: "a/set a/stop", writes: "a/car" },
    ...Object.fromEntries(Object.keys(strangers).map((who) => [who, { reads: "", writes: "" }])),
  });
});

test.concurrent("a fleet with a meter and devices runs on those logins", async (context) => {
  const { plan } = await chargers(
    context,
    IDS,
    { total: 32, meter: { topic: "mains", fallback: 20, reactMs: 400, timeoutMs: 600_000 } },
    wired,
  );
  const { url, logins } = await guardedBroker(context, [plan]);
  const devices = await startDevices(context, { url, ...ROOT }, IDS);
  for (const id of ["a", "c"]) await devices.plug(id, "true");
  const fleet = await runFleet(context, plan, { url }, { brokerOf: (index) => logins[0].agents[index] });
  await devices.reach([10, 0, 10]);
  const meter = await connectBroker({ url, ...logins[0].meter });
  await meter.publishAsync("mains", "14", { qos: 1 });
  await meter.endAsync();
  await devices.reach([7, 0, 7]);
  await fleet.powerOff(2);
  await devices.reach([7, 0, 0]);
});

test("a new list replaces the fleet's rights, and keeps the lines around them", () => {
  const first = mergeAcl("topic read $SYS/#\n", "g", "user g-meter\ntopic write old\n").text;
  const edited = `${first}user me\ntopic $&`.replaceAll("\n", "\r\n");
  const { text, wasEdited } = mergeAcl(edited, "g", "user g-meter\ntopic write $&new\n");
  expect([text.replace(/^#.*\n/gm, ""), wasEdited]).toEqual([
    "topic read $SYS/#\nuser g-meter\ntopic write $&new\nuser me\ntopic $&\n",
    false,
  ]);
  for (const damaged of [first.replace("old\n", "old\ntopic mine\n"), first.replace(/# END.*\n/, "")]) {
    expect(mergeAcl(damaged, "g", "")).toEqual({ text: expect.not.stringContaining("old"), wasEdited: true });
  }
});

test("a list without marks loses only what was generated", () => {
  const old = [
    "# Written by sumkeep build for sumkeep/g/abc. A new plan needs a new file.",
    "\n# The operator.\nuser boss\ntopic read sumkeep/g/#\ntopic write homeassistant/sensor/+/+/config\ntopic mine",
    '\n# Board "a".\nuser g-0\ntopic read sumkeep/g/abc/+/0',
    "\n# Mine.\nuser me\ntopic read sumkeep/g/state/#\n",
  ].join("\n");
  expect(mergeAcl(old, "g", "").text.replace(/^(#.*)?\n/gm, "")).toBe(
    "user boss\ntopic mine\nuser me\ntopic read sumkeep/g/state/#\n",
  );
});

test("new passwords drop a board that is gone, and keep other logins", () => {
  const old = "boss:1\ng-0:1\ng-7:1\ng-7-0:1\ng-lamp:1";
  expect(mergePasswords(old, "g", ["boss:2\n", "g-0:2\n"])).toBe("boss:2\ng-0:2\ng-7-0:1\ng-lamp:1\n");
});
