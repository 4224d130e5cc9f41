import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, vi } from "vitest";
import { makePlan } from "../../../plan/make-plan.ts";
import { connectBroker } from "../../../protocol/broker.ts";
import { loadScenario } from "../../../scenario/load.ts";
import { cliPath, root, scratchFile } from "../cli.ts";
import { fetchAnew } from "./fetch-anew.ts";

export const eventually = (check, timeout = 300_000) => vi.waitFor(check, { timeout, interval: 50 });

/** The first servers of the CPU example, on a ring, with heartbeats quick enough for a test. */
export async function smallFleet(count, extras = {}, context = { onTestFinished }) {
  const cpu = JSON.parse(readFileSync(`${root}/test/release/fixtures/examples/cpu.json`, "utf8"));
  const timing = { timeoutMs: 2500, heartbeatMs: 1000, storeMs: 200 };
  const scenario = { ...cpu, total: 50 * count, agents: cpu.agents.slice(0, count), timing, ...extras };
  const file = scratchFile("fleet.json", scenario, context);
  return { file, plan: makePlan(await loadScenario(file)) };
}

/** The built command, running until it ends or the test does. */
export function launch(args, env = {}, context = { onTestFinished }) {
  const child = spawn(process.execPath, [cliPath, ...args], { env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  const stop = (signal = "SIGINT") => {
    child.kill(signal);
    return ended;
  };
  context.onTestFinished(() => stop("SIGTERM"));
  const told = (pattern) =>
    eventually(() => {
      expect(output.stderr).toMatch(pattern);
      return new URL(pattern.exec(output.stderr)[0]);
    });
  const pageUrl = () => told(/http:\S+(?=\n)/);
  const brokerUrl = async () => (await told(/mqtt:\S+:\d+(?=\D)/)).href;
  return { pid: child.pid, output, ended, stop, pageUrl, brokerUrl };
}

/** A gateway's metrics, by name and labels. */
export async function metricsAt(url) {
  return metricsIn(await (await fetchAnew(url, "/metrics")).text());
}

export function metricsIn(text) {
  const samples = [...text.matchAll(/^sumkeep_(.+) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, name, value]) => [name, Number(value)]));
}

export const KEPT = 'verdict{verdict="kept"}';

export async function clientAt(url, context = { onTestFinished }) {
  const client = await connectBroker({ url });
  context.onTestFinished(() => client.endAsync(true));
  return client;
}

/**
 * The highest sum of setpoints that is known to have held at one instant, from the boards' own output. Their
 * pipes are read in no order, so after each line the others are drained, and each board counts with the least
 * that it can have had.
 */
export function watchSetpoints(count) {
  const watch = { units: Array(count).fill(0), mostUnits: 0, changes: 0 };
  const open = new Set();
  watch.onSetpoint = async (board, units) => {
    watch.units[board] = units;
    watch.changes++;
    for (const least of open) least[board] = Math.min(least[board], units);
    const least = [...watch.units];
    open.add(least);
    for (let turn = 0; turn < 3; turn++) await nextTurn();
    open.delete(least);
    watch.mostUnits = Math.max(
      watch.mostUnits,
      least.reduce((sum, each) => sum + each),
    );
  };
  return watch;
}

/** Stands between the boards and a broker on loopback, to slow their connections or freeze one. */
export async function startRelay(brokerPort) {
  const pairs = new Set();
  const relay = { delayMs: 0 };
  const server = createServer({ noDelay: true }, (board) => {
    const broker = connect({ port: brokerPort, host: "127.0.0.1", noDelay: true });
    const pair = { sockets: [board, broker], hello: "", held: undefined };
    pairs.add(pair);
    board.once("data", (bytes) => {
      pair.hello = bytes.toString("latin1");
    });
    for (const [from, to] of [pair.sockets, [broker, board]]) {
      let queue = Promise.resolve();
      const pass = (step) => {
        const due = relay.delayMs && new Promise((resolve) => setTimeout(resolve, relay.delayMs));
        queue = queue
          .then(() => due)
          .then(() => pair.held)
          .then(step);
      };
      from.on("data", (bytes) => pass(() => to.write(bytes)));
      from.on("close", () => pass(() => to.destroy())).on("error", () => {});
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const { sockets } of pairs) for (const socket of sockets) socket.destroy();
  });
  relay.url = `mqtt://127.0.0.1:${server.address().port}`;
  /** The connections whose CONNECT packet holds this text. */
  relay.connections = (text) => [...pairs].filter((pair) => pair.hello.includes(text));
  /** Nothing passes on the newest of those, not even its closing, until the returned function is called. */
  relay.freeze = (text) => {
    let thaw = () => {};
    relay.connections(text).at(-1).held = new Promise((resolve) => {
      thaw = resolve;
    });
    return thaw;
  };
  return relay;
}
