/**
 * Writes the fixtures again, from the release itself: `npx tsx test/release/record-fixtures.ts`. It needs the git
 * history and Mosquitto. Run it after adding to what the guard asks; today's code has no part in the answers.
 * Only trio.yaml and pair.yaml are not written here.
 */
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "yaml";
import { startMosquitto } from "../support/live/mosquitto.ts";
import { fixture, release, scratch } from "./builds.ts";
import { CALLS, outcomeOf, SWEEP, usageOf } from "./commands.ts";
import { linesOf, pageOf, startAgent, TRIO, TRIO_IDS, topicsOf, untilKept, watchTrio } from "./fleets.ts";
import { shapeOf } from "./shapes.ts";
import { transcriptOf } from "./transcript.ts";

const cleanUps = [];
const context = {
  onTestFinished: (step) => cleanUps.unshift(step),
  skip(lacking, why) {
    if (lacking) throw new Error(why);
  },
};
const build = release(context);
const sourceOf = (path) => readFileSync(join(build.folder, path), "utf8");
const manifest = JSON.parse(sourceOf("package.json"));

/** What holds no object goes on one line, up to a line's width. */
function save(name, value) {
  const text = JSON.stringify(value, null, 1).replace(/[[{]\n(?:(?!.*[[{]\n).*\n)+? *[\]}]/g, (innermost) => {
    const line = innermost.replace(/\n */g, " ");
    return line.length <= 100 ? line : innermost;
  });
  writeFileSync(fixture(`${name}.json`), `${text}\n`);
}

/** Runs a command that must succeed, and gives what it printed. */
async function printed(args) {
  const { status, stdout, stderr } = await build.run(context, args, fixture(""));
  if (status !== 0) throw new Error(`${args.join(" ")}: ${stdout}${stderr}`);
  return JSON.parse(stdout);
}

async function recordPlans() {
  const plans = { oneTotal: {}, severalResources: {} };
  for (const example of readdirSync(fixture("examples"), { recursive: true }).sort()) {
    if (!/\.(json|yaml|csv)$/.test(example)) continue;
    const path = fixture(`examples/${example}`);
    const isTable = example.endsWith(".csv");
    const { agents, resources } = isTable ? { agents: [{ id: "bay-1" }] } : parse(readFileSync(path, "utf8"));
    const { id } = agents[0];
    if (resources) {
      // An agent greets all its neighbors at once, so a pause after the first greeting hears them all.
      const hasGreeted = (topics) => topics.length > 1 && sleep(1000, true);
      plans.severalResources[example] = {
        id,
        topics: await topicsOf(context, build, example, id, hasGreeted),
      };
    } else {
      const args = ["--agent", id, ...(isTable ? ["--total", "50"] : [])];
      plans.oneTotal[example] = { args, settings: await printed(["plan", path, ...args]) };
    }
  }
  save("plans", plans);
}

/** The keeper's records after a change of the total and of its own max. Gives its last setpoint. */
async function recordState() {
  const { url } = await startMosquitto(context);
  const states = TRIO_IDS.map(() => scratch(context));
  const agents = TRIO_IDS.map((id, i) =>
    startAgent(context, build, { file: TRIO, id, url, state: states[i] }),
  );
  const page = await pageOf(build.start(context, ["gateway", TRIO, "--broker", url, "--http", "0"]));
  await untilKept(page, 21);
  for (const change of ["--agent a --max 12", "--total 12"]) {
    await printed(["set", TRIO, "--broker", url, "--json", ...change.split(" ")]);
  }
  await untilKept(page, 12);
  await agents[0].stop();
  for (const slot of ["record0", "record1"]) cpSync(join(states[0], slot), fixture(`state/${slot}`));
  return linesOf(agents[0]).at(-1);
}

async function recordStored() {
  const { log, ...shown } = await watchTrio(context, build);
  save("gateway", shown);
  writeFileSync(fixture("log.jsonl"), log);
  const { promises, settled, rounds } = await printed(["verify", "log.jsonl", "--json"]);
  rmSync(fixture("runs.jsonl"), { force: true });
  const { rows } = await printed(`${SWEEP} --runs runs.jsonl --json`.split(" "));
  const { version } = manifest;
  save("stored", { version, audit: { promises, settled, rounds }, rows, setpoint: await recordState() });

  const files = [
    "firmware/agent",
    "firmware/packing",
    "plan/parts",
    "plan/plan",
    "plan/read/load",
    "plan/settings",
  ];
  const modules = await Promise.all(files.map((file) => build.import(`${file}.js`)));
  writeFileSync(fixture("transcript.txt"), await transcriptOf(Object.assign({}, ...modules)));
}

async function recordLibrary() {
  const library = await build.import("library/index.js");
  const runs = {};
  const examples = { "cpu.json": {}, "dispatch.json": {}, "chargers.csv": { total: 50 } };
  for (const [example, options] of Object.entries(examples)) {
    const scenario = await library.load(fixture(`examples/${example}`), options);
    const plan = library.plan(scenario);
    const result = library.simulate(plan);
    const shares = result.agents.map(({ share }) => share);
    runs[example] = { options, shares, shape: shapeOf({ scenario, plan, result }) };
  }
  const typeLists = [...sourceOf("library/index.ts").matchAll(/export type \{ (.*) \}/g)];
  save("library", {
    manifest: { name: manifest.name, bin: manifest.bin, exports: manifest.exports },
    exports: Object.fromEntries(Object.entries(library).map(([name, value]) => [name, typeof value])),
    types: typeLists.flatMap(([, names]) => names.split(", ")),
    runs,
  });
}

async function recordCommands() {
  const usage = { "": await usageOf(context, build, "") };
  for (const command of usage[""].commands) {
    if (command !== "help") usage[command] = await usageOf(context, build, command);
  }
  save("usage", usage);
  const outcomes = {};
  for (const call of CALLS) {
    const { stderr, ...outcome } = await outcomeOf(context, build, call);
    console.log(`${outcome.status} ${call}\n${stderr}`.trim());
    outcomes[call] = outcome;
  }
  save("outcomes", outcomes);
}

try {
  const filter = (path) => !path.endsWith(".ts");
  cpSync(join(build.folder, "examples"), fixture("examples"), { recursive: true, filter });
  for (const record of [recordPlans, recordStored, recordLibrary, recordCommands]) await record();
} finally {
  for (const step of cleanUps) await step();
}
