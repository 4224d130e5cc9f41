/**
 * Node agents and a gateway through Mosquitto: how long the fleet takes to settle, and whether the gateway's
 * memory grows while a meter raises and lowers the total.
 *
 *     npm run bench -- fleet [agents = 1000] [seconds of changes = 300]
 */
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { startFleet } from "../../deploy/host/fleet.ts";
import { verifyLog } from "../../gateway/log/verify.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { connectBroker } from "../../protocol/broker.ts";
import { loadScenario } from "../../scenario/load.ts";
import { freePort, startMosquitto } from "../../test/support/live/mosquitto.ts";

const [agentCount = 1000, changeSeconds = 300] = process.argv.slice(2).map(Number);
const SETTLE_LIMIT_MS = 900_000;
const SAMPLES = 12;
/** The gateway's heap may end this much above where it was after the first third of the changes. */
const FLAT_RATIO = 1.1;

/** Loaded into the gateway's process, to answer with its memory after a full collection. */
const PROBE = `process.on("message", () => { gc(); process.send(process.memoryUsage()); }); process.channel.unref();`;

const cleanUp: (() => unknown)[] = [];

function scenarioFile(folder: string): string {
  const agents = Array.from({ length: agentCount }, (_, i) => ({
    id: `s${i + 1}`,
    cost: { type: "cpu", capacity: 2, workload: (i * 37) % 50, occupied: (i * 11) % 47 },
    min: 0,
    max: 100,
  }));
  // One process runs every agent, so a round takes far longer than on boards of their own.
  const timing = { retryMs: 3000, timeoutMs: 30_000, heartbeatMs: 15_000, storeMs: 5000 };
  const meter = { topic: "meter", timeoutMs: 3_600_000, reactMs: 30_000, fallback: 47 * agentCount };
  const file = join(folder, "fleet.json");
  writeFileSync(
    file,
    JSON.stringify({ version: 2, name: "bench", total: 48 * agentCount, meter, agents, timing }),
  );
  return file;
}

async function startGateway(file: string, brokerUrl: string, log: string) {
  const port = await freePort();
  const args = [
    "gateway",
    file,
    "--broker",
    brokerUrl,
    "--log",
    log,
    "--log-mb",
    "8",
    "--http",
    String(port),
  ];
  const child = fork(fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url)), args, {
    execArgv: ["--expose-gc", "--import", `data:text/javascript,${encodeURIComponent(PROBE)}`],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  const exited = once(child, "exit");
  const stop = (): Promise<unknown> => (child.kill("SIGINT") ? exited : Promise.resolve());
  cleanUp.unshift(stop);
  await once(child.stderr as NodeJS.ReadableStream, "data");
  const metric = async (name: string): Promise<number> => {
    // The agents keep this process too busy to notice that an idle connection has been closed.
    const response = await fetch(`http://127.0.0.1:${port}/metrics`, { headers: { connection: "close" } });
    const lines = (await response.text()).split("\n");
    return Number(lines.find((line) => line.startsWith(`sumkeep_${name} `))?.split(" ")[1]);
  };
  const memory = async (): Promise<NodeJS.MemoryUsage> => {
    child.send("measure");
    return (await once(child, "message"))[0];
  };
  return { metric, memory, stop };
}

async function main(): Promise<boolean> {
  const folder = mkdtempSync(join(tmpdir(), "sumkeep-bench-"));
  cleanUp.unshift(() => rmSync(folder, { recursive: true, force: true }));
  const file = scenarioFile(folder);
  const plan = makePlan(await loadScenario(file));
  const { url } = await startMosquitto({
    skip: (absent: boolean, why: string) => {
      if (absent) throw new Error(why);
    },
    onTestFinished: (step: () => unknown) => cleanUp.unshift(step),
  });
  const gateway = await startGateway(file, url, join(folder, "log"));
  const operator = await connectBroker({ url });
  cleanUp.unshift(() => operator.endAsync(true));
  console.log(`${agentCount} agents; Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);

  async function settle(total: number): Promise<number> {
    const startMs = performance.now();
    while ((await gateway.metric("total_amount")) !== total || !(await gateway.metric("settled"))) {
      if (performance.now() - startMs > SETTLE_LIMIT_MS) throw new Error("The fleet has not settled.");
      await sleep(500);
    }
    return (performance.now() - startMs) / 1000;
  }

  const fleet = await startFleet(plan, { broker: { url }, engine: "node", stateFolder: folder });
  cleanUp.unshift(fleet.stop);
  let total = Number(plan.scenario.meter?.fallback);
  const seconds = await settle(total);
  console.log(`Settled in ${seconds.toFixed(1)} s, after ${await gateway.metric("frames_total")} frames.`);

  console.log("reports  heap MB  resident MB");
  const heaps: number[] = [];
  for (let sample = 0; sample < SAMPLES; sample++) {
    total += sample % 2 ? -40 : 40;
    operator.publish("meter", String(total));
    await sleep((1000 * changeSeconds) / SAMPLES);
    const { heapUsed, rss } = await gateway.memory();
    heaps.push(heapUsed);
    const figures = [
      await gateway.metric("reports_total"),
      (heapUsed / 1e6).toFixed(1),
      (rss / 1e6).toFixed(0),
    ];
    console.log(figures.map((figure, i) => String(figure).padStart([7, 7, 11][i])).join("  "));
  }
  await settle(total);
  console.log(`Settled again, after ${await gateway.metric("frames_total")} frames in all.`);
  await gateway.stop();

  const ratio = Math.max(...heaps.slice(-SAMPLES / 3)) / Math.max(...heaps.slice(0, SAMPLES / 3));
  console.log(`Largest heap in the last third over that in the first: ${ratio.toFixed(3)}`);
  const verdicts: Record<string, string> = {};
  for (const name of readdirSync(folder).filter((entry) => entry.startsWith("log"))) {
    verdicts[name] = (await verifyLog(join(folder, name))).verdict;
  }
  console.log("Verified:", verdicts);
  return ratio <= FLAT_RATIO && verdicts.log === "kept" && !Object.values(verdicts).includes("broken");
}

try {
  if (!(await main())) process.exitCode = 1;
} finally {
  for (const step of cleanUp) await step();
}
