/** Live fleets of the small fixtures, and what a build shows of one. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fetchAnew } from "../support/live/fetch-anew.ts";
import { startMosquitto } from "../support/live/mosquitto.ts";
import { fixture, listen, scratch, until } from "./builds.ts";
import { shapeOf } from "./shapes.ts";

export const TRIO = fixture("trio.yaml");
export const TRIO_IDS = ["a", "b", "c"];
export const trioOptimum = (total) => [-2, 0, 2].map((offset) => total / 3 + offset);

/** What trio.yaml asks for. Several resources have no ε, but their accuracy puts pair.yaml within it too. */
const EPSILON = 0.2;

export function startAgent(context, build, { file, id, url, state }) {
  return build.start(context, ["agent", file, "--agent", id, "--broker", url, "--state", state]);
}

/** Each whole line that an agent has printed. */
export const linesOf = (agent) => agent.stdout.split("\n").slice(0, -1);

/** Waits until the agents' setpoints are within ε of the optimum, and add up to as much as it does. */
export function untilNear(agents, optimum) {
  const setpoints = () => agents.flatMap((agent) => (linesOf(agent).at(-1) ?? "NaN").split(" ").map(Number));
  return until(
    () => {
      const errors = optimum.map((best, i) => setpoints()[i] - best);
      return Math.hypot(...errors) <= EPSILON && Math.abs(errors.reduce((sum, error) => sum + error)) < 1e-9;
    },
    () =>
      `setpoints near ${optimum}. They are ${setpoints()}\n${agents.map(({ stderr }) => stderr).join("")}`,
  );
}

export const pageOf = async (running) => new URL(await running.told(/http:\/\/127\.0\.0\.1:\d+\S*(?=\n)/));

/** Resolves to the metrics, once they show a fleet at rest on this total with its promises kept. */
export function untilKept(page, total) {
  const wanted = [
    'verdict{verdict="kept"} 1',
    "settled 1",
    `total_amount ${total}`,
    `setpoints_amount ${total}`,
  ];
  let text = "";
  return until(
    async () => {
      text = await (await fetchAnew(page, "/metrics")).text();
      return wanted.every((line) => text.includes(`\nsumkeep_${line}\n`)) && text;
    },
    () => `a settled fleet, in:\n${text}`,
  );
}

/** A packed list's integers, read as docs/protocol.md says and not by the code under test. */
function fieldsOf(bytes) {
  const fields = [];
  let [value, weight] = [0, 1];
  for (const byte of bytes.subarray(0, -4)) {
    value += (byte % 128) * weight;
    weight *= 128;
    if (byte >= 128) continue;
    fields.push(value % 2 ? -(value + 1) / 2 : value / 2);
    [value, weight] = [0, 1];
  }
  return fields;
}

/** The fields of the newer record in an agent's folder. */
export function recordIn(state) {
  const paths = ["record0", "record1"].map((name) => join(state, name)).filter(existsSync);
  return paths.map((path) => fieldsOf(readFileSync(path))).sort((a, b) => b[2] - a[2])[0];
}

/** Boots one of the trio with no neighbor to learn from, and puts its record together again from its report. */
export async function bootAlone(context, build, id, state) {
  const { url } = await startMosquitto(context);
  const { latest } = await listen(context, url, "sumkeep/trio/+/+/report");
  const agent = startAgent(context, build, { file: TRIO, id, url, state });
  const report = fieldsOf(await until(() => [...latest.values()][0], `a report from ${id}`));
  await agent.stop();
  const [format, planId, , , , serial] = report;
  const [floorAndSpare, links, rest] = [report.slice(14, 16), report.slice(17, 29), report.slice(29)];
  const counters = links.filter((_, at) => at % 6 >= 4);
  return {
    setpoint: linesOf(agent)[0],
    record: [format, planId, serial, ...floorAndSpare, ...counters, ...rest],
  };
}

/** Each sample as `type name{labels}`. */
function samplesOf(metrics) {
  return [...metrics.matchAll(/^(\w+)(\{.*\})? /gm)].map(([, name, labels = ""]) => {
    const [, type] = new RegExp(`^# TYPE ${name} (\\w+)`, "m").exec(metrics);
    return `${type} ${name}${labels}`;
  });
}

/** Every route in turn. The switches come last, since they disturb the fleet. */
async function routesOf(page) {
  const authorization = `Bearer ${page.hash.slice(1)}`;
  const switches = ["/link/0/1/cut", "/link/0/1/mend", "/power/2/off", "/power/2/on", "/power/9/on"];
  const requests = [
    ...["/", "/metrics", "/health", "/absent"].map((path) => ["GET", path]),
    ["HEAD", "/health"],
    ["PUT", "/"],
    ["POST", "/power/1/off"],
    ...switches.map((path) => ["POST", path, { authorization }]),
  ];
  const routes = {};
  for (const [method, path, headers] of requests) {
    const response = await fetchAnew(page, path, { method, headers });
    await response.arrayBuffer();
    const type = response.ok ? ` ${response.headers.get("content-type").split(";")[0]}` : "";
    routes[`${method} ${path}${headers ? " with the token" : ""}`] = `${response.status}${type}`;
  }
  return routes;
}

/** Runs the trio under `up`, with `gateway` and `set` beside it, and notes all that they show. */
export async function watchTrio(context, build) {
  const up = build.start(context, ["up", TRIO, "--http", "127.0.0.1:0"]);
  const [page, url] = [await pageOf(up), await up.told(/mqtt:\/\/127\.0\.0\.1:\d+(?=\D)/)];
  const log = join(scratch(context), "log.jsonl");
  const flags = ["--broker", url, "--json"];
  const gateway = build.start(context, [
    "gateway",
    TRIO,
    ...flags,
    "--http",
    "0",
    "--home-assistant",
    "--log",
    log,
  ]);
  const { latest } = await listen(context, url, "#");
  const outcomes = {};
  const note = (name, { status, stdout }) => {
    outcomes[name] = { status, shape: shapeOf(JSON.parse(stdout)) };
  };
  const set = async (change) =>
    note(`set ${change}`, await build.run(context, ["set", TRIO, ...flags, ...change.split(" ")]));

  await untilKept(page, 21);
  await set("--planned-total 21 --total 15 --timeout 80");
  await set('--agent c --max 12 --cost {"type":"quadratic","a":1,"b":-28} --timeout 80');
  await set("--total 2");
  const metrics = samplesOf(await untilKept(await pageOf(gateway), 15));
  const health = await fetchAnew(page, "/health");
  outcomes["/health"] = { status: health.status, shape: shapeOf(await health.json()) };
  await until(() => String(latest.get("sumkeep/trio/state/total")) === "15", "the total for Home Assistant");
  note("gateway", await gateway.stop());

  const routes = await routesOf(page);
  await fetchAnew(page, "/power/0/off", {
    method: "POST",
    headers: { authorization: `Bearer ${page.hash.slice(1)}` },
  });
  // The keeper is off, so this stays pending however long it waits.
  await set("--total 18 --timeout 0.2");
  await up.stop();
  return { outcomes, metrics, routes, topics: [...latest.keys()].sort(), log: readFileSync(log, "utf8") };
}

/** The topics on which an example's first agent speaks when it boots alone. They carry the plan's id. */
export async function topicsOf(context, build, example, id, isEnough) {
  const { url } = await startMosquitto(context);
  const { latest } = await listen(context, url, "#");
  const agent = startAgent(context, build, {
    file: fixture(`examples/${example}`),
    id,
    url,
    state: scratch(context),
  });
  const topics = () => [...latest.keys()].sort();
  await until(
    () => isEnough(topics()),
    () => `more topics than ${topics()}\n${agent.stderr}`,
  );
  await agent.stop();
  return topics();
}
