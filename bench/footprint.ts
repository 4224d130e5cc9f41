/**
 * What the agent costs a board: ESPRUINO_BIN=PATH npx tsx bench/footprint.ts [NEIGHBORS ROUNDS RECONNECTS]
 *
 * The keeper, whose program is the largest, runs on Espruino's Linux build, with four Node agents
 * for neighbors. Exits with 1 if a figure is over its budget.
 */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { planFile } from "../cli/options.ts";
import { programBuilder } from "../deploy/build/program.ts";
import { findEspruino, killEspruino, spawnEspruino } from "../deploy/host/espruino-process.ts";
import { startFleet } from "../deploy/host/fleet.ts";
import { unpack } from "../firmware/wire/packing.ts";
import { startBroker } from "../gateway/embedded-broker.ts";
import { connectBroker } from "../protocol/broker.ts";
import { type AgentReport, readReport } from "../protocol/v1/agent-report.ts";
import { topicsOf } from "../protocol/v1/topics.ts";
import { startProxy } from "../test/support/proxy.ts";

const NEIGHBORS = Number(process.argv[2] ?? 4);
const ROUNDS = Number(process.argv[3] ?? 10_000);
const RECONNECTS = Number(process.argv[4] ?? 200);
/** A number takes one block more as a float, so the count wanders. A leak would show as hundreds. */
const WANDER_BLOCKS = 10;
const EXAMPLE = fileURLToPath(new URL("../examples/cpu.json", import.meta.url));

/**
 * Counts the blocks in use whenever a checksum is made, which is where the agent's calls are deepest and its
 * lists longest. It collects garbage first, as a board does when it runs short. What it holds itself is taken off.
 */
const SAMPLER =
  "peak=0;chr=String.fromCharCode;String.fromCharCode=function(a,b,c,d){" +
  "if(d===undefined)return b===undefined?chr(a):chr(a,b);" +
  "peak=Math.max(peak,process.memory().usage);return chr(a,b,c,d)}";

function show(name: string, value: number, budget?: number): void {
  const over = budget !== undefined && value > budget;
  if (over) process.exitCode = 1;
  console.log(
    `${name.padEnd(48)}${String(value).padStart(7)}${budget === undefined ? "" : `  ${over ? "OVER" : "within"} ${budget}`}`,
  );
}

async function until(condition: () => boolean): Promise<void> {
  for (const endMs = Date.now() + 600_000; !condition(); await sleep(5)) {
    if (Date.now() > endMs) throw new Error(`Gave up waiting for ${condition}.`);
  }
}

const bin = findEspruino();
const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
const example = await planFile(EXAMPLE, {});
const buildExample = await programBuilder(example, {
  board: "linux",
  brokerOf: () => ({ url: "mqtt://127.0.0.1:1883" }),
});
show("CPU example: the keeper's program, bytes", (await buildExample(0)).text.length, 12_000);
show("CPU example: another board's program, bytes", (await buildExample(1)).text.length, 12_000);
show("CPU example: a usual frame's payload, bytes", example.fleet.frameBytes, 3);

// A step this small keeps the rounds going for as long as is needed.
const scenario = JSON.parse(readFileSync(EXAMPLE, "utf8"));
scenario.agents.length = NEIGHBORS + 1;
Object.assign(scenario, { total: 40 * scenario.agents.length, network: { topology: "star" } });
scenario.protocol.step = 1e-5;
scenario.timing = { retryMs: 1000 };
writeFileSync(join(folder, "slow.json"), JSON.stringify(scenario));
const plan = await planFile(join(folder, "slow.json"), {});
const broker = await startBroker(plan);
const proxy = await startProxy(Number(new URL(broker.url).port));
const program = await (await programBuilder(plan, { board: "linux", brokerOf: () => proxy }))(0);
writeFileSync(join(folder, "program.js"), program.text);

const watcher = await connectBroker(broker);
let report: AgentReport | undefined;
let rounds = 0;
let logins = 0;
watcher.on("message", (topic, payload) => {
  if (topic.endsWith("online")) logins += Number(payload.toString());
  else if (topic.endsWith("report")) report = readReport(plan, 0, unpack(payload.toString("latin1")));
  else if (payload.length === plan.fleet.frameBytes) rounds++;
});
const topics = topicsOf(plan);
await watcher.subscribeAsync([topics.online(0), topics.report(0), topics.link(0, 1)]);
const fleet = await startFleet(plan, {
  broker,
  engine: "node",
  stateFolder: folder,
  startsOff: (i) => i === 0,
});

const board = spawnEspruino(bin, folder, []);
const lines = createInterface({ input: board.stdout as Readable })[Symbol.asyncIterator]();
const type = (line: string): unknown => board.stdin?.write(`\x10${line}\n`);
async function ask(expression: string): Promise<number> {
  type(`print("answer",${expression})`);
  for (;;) {
    const { value: line, done } = await lines.next();
    if (done) throw new Error("The interpreter has stopped.");
    const answer = /answer (\d+)/.exec(line);
    if (answer) return Number(answer[1]);
  }
}

/** The least of many readings: a packet that is half read, or a frame not yet sent, is no growth. */
async function blocksKept(): Promise<number> {
  let least = Infinity;
  for (let i = 0; i < 15; i++, await sleep(5)) least = Math.min(least, await ask("process.memory().usage"));
  return least;
}

async function runRounds(count: number): Promise<void> {
  const end = rounds + count;
  await until(() => rounds >= end);
}

async function reconnect(count: number): Promise<void> {
  for (let i = 0; i < count; i++) {
    const before = logins;
    proxy.cut();
    await until(() => logins > before);
    await runRounds(1);
  }
}

try {
  // The Linux build reads Storage through a file, far too slowly for so many rounds, so these run from RAM.
  type('eval(require("fs").readFileSync("program.js"))');
  await runRounds(500);
  await reconnect(2);
  const first = await blocksKept();
  await runRounds(ROUNDS);
  const afterRounds = await blocksKept();
  show(`Growth over ${ROUNDS} rounds, blocks`, afterRounds - first, WANDER_BLOCKS);
  await reconnect(RECONNECTS);
  show(`Growth over ${RECONNECTS} reconnects, blocks`, (await blocksKept()) - afterRounds, WANDER_BLOCKS);

  type('require("Storage").write(".bootcde",require("fs").readFileSync("program.js"));load()');
  await sleep(plan.fleet.quietMs);
  await runRounds(10);
  show(`Blocks kept, with ${NEIGHBORS} neighbors`, await blocksKept());
  // In one line, so that the agent does not run between the two readings.
  type(`own=process.memory().usage;${SAMPLER};String.fromCharCode(0,0,0,0);own=peak-own`);
  await runRounds(40);
  await reconnect(1);
  await watcher.publishAsync(topics.total, String(scenario.total - 10));
  await until(() => report?.terms[1] !== plan.totalUnits);
  await fleet.powerOff(1);
  await fleet.powerOn(1);
  await sleep(plan.fleet.quietMs);
  await runRounds(10);
  show("Blocks at the peak", await ask("peak-own"), NEIGHBORS > 4 ? undefined : 900);
  show("Blocks that `build` expects", program.blocks);
} finally {
  await Promise.all([killEspruino(board), fleet.stop(), watcher.endAsync(true)]);
  proxy.stop();
  await broker.close();
  rmSync(folder, { recursive: true });
}
