/** One program on Espruino's Linux build, among Node agents on a loopback broker. */
import { type ChildProcess, execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { MqttClient } from "mqtt";
import { planFile } from "../../cli/options.ts";
import { type Program, programBuilder } from "../../deploy/build/program.ts";
import { findEspruino, killEspruino, spawnEspruino } from "../../deploy/host/espruino-process.ts";
import { type Fleet, startFleet } from "../../deploy/host/fleet.ts";
import { TOTAL_KEY } from "../../firmware/facts.ts";
import { seal } from "../../firmware/wire/seal.ts";
import { startBroker } from "../../gateway/embedded-broker.ts";
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import { connectBroker } from "../../protocol/broker.ts";
import { CRC } from "../../protocol/checksum.ts";
import { topicsOf } from "../../protocol/topics.ts";
import { topicsOf as firstTopicsOf } from "../../protocol/v1/topics.ts";
import { startProxy } from "../../test/support/live/proxy.ts";
import { releaseFolder } from "../../test/support/release.ts";

/** The release's own program; and today's, for a scenario of either version. */
export type Build = "release" | "version 1" | "version 2";

/** A slowed interpreter runs for about this long at a time. */
const SLICE_MS = 0.2;
const EXAMPLE = new URL("../../test/release/fixtures/examples/cpu.json", import.meta.url);

/** The first agents of the CPU example. */
export function cpuScenario(build: Build, count: number, network: object): Record<string, unknown> {
  const { agents, ...rest } = JSON.parse(readFileSync(EXAMPLE, "utf8"));
  const version = build === "version 2" ? 2 : 1;
  return { ...rest, version, agents: agents.slice(0, count), total: 40 * count, network };
}

export async function until(condition: () => boolean, limitMs = 600_000): Promise<boolean> {
  for (const endMs = Date.now() + limitMs; !condition(); await sleep(5)) if (Date.now() > endMs) return false;
  return true;
}

/** With `isEndless`, the steps are so small that the rounds never end. The code that runs is the same. */
export async function planIn(
  folder: string,
  given: Record<string, unknown>,
  isEndless = false,
): Promise<Plan> {
  const scenario = structuredClone(given);
  if (isEndless && scenario.version === 1) Object.assign(scenario.protocol as object, { step: 1e-5 });
  writeFileSync(join(folder, "scenario.json"), JSON.stringify(scenario));
  const plan = await planFile(join(folder, "scenario.json"), {});
  if (isEndless && scenario.version === 2) plan.gains.fill(1);
  return plan;
}

/** Of the plan that `planIn` has made in that folder. */
export async function programsIn(folder: string, build: Build, plan: Plan, url: string): Promise<Program[]> {
  if (build === "release") {
    const command = [join(releaseFolder(), "dist/cli/main.js"), "build", "scenario.json", "--json"];
    const args = [...command, "--broker", url, "--out", join(folder, "boards")];
    const { agents } = JSON.parse(`${execFileSync(process.execPath, args, { cwd: folder, stdio: "pipe" })}`);
    return agents.map(({ file, blocks }) => ({ text: readFileSync(file, "utf8"), blocks }));
  }
  const programOf = await programBuilder(plan, { board: "linux", brokerOf: () => ({ url }) });
  const programs: Program[] = [];
  for (const index of plan.scenario.agents.keys()) programs.push(await programOf(index));
  return programs;
}

export interface RigOptions {
  build: Build;
  scenario: Record<string, unknown>;
  /** The agent that the interpreter runs. */
  index: number;
  isEndless?: boolean;
}

export class Rig {
  readonly folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
  plan!: Plan;
  program!: Program;
  watcher!: MqttClient;
  fleet!: Fleet;
  board!: ChildProcess;
  /** What the board has sent, and what has been sent to it. */
  rounds = 0;
  logins = 0;
  frames = 0;
  /** Each agent's, in the scenario's unit. */
  readonly setpoints: number[] = [];
  private proxy!: Awaited<ReturnType<typeof startProxy>>;
  private answers: number[] = [];
  private readonly closers: (() => unknown)[] = [];

  constructor(private readonly options: RigOptions) {}

  /** Starts all but the board, whose program is then `program.js` in the folder. */
  async prepare(): Promise<void> {
    const { build, index, isEndless } = this.options;
    this.plan = await planIn(this.folder, this.options.scenario, isEndless);
    const broker = await startBroker(this.plan);
    this.proxy = await startProxy(Number(new URL(broker.url).port));
    this.watcher = await connectBroker(broker);
    this.closers.push(broker.close, this.proxy.stop, () => this.watcher.endAsync(true));
    this.program = (await programsIn(this.folder, build, this.plan, this.proxy.url))[index];
    writeFileSync(join(this.folder, "program.js"), this.program.text);
    await this.watch();
    this.fleet = await startFleet(this.plan, {
      broker,
      engine: "node",
      stateFolder: this.folder,
      startsOff: (i) => i === index,
      onAmounts: (i, [amount]) => {
        this.setpoints[i] = Number(amount);
      },
    });
    this.closers.push(() => this.fleet.stop());
  }

  private async watch(): Promise<void> {
    const { plan } = this;
    const { build, index } = this.options;
    const others = neighborsOf(plan.graph, index);
    const topics = build === "version 2" ? topicsOf(plan) : firstTopicsOf(plan);
    const roundTopic = (from: number, to: number): string =>
      "broadcast" in topics ? topics.broadcast(from) : topics.link(from, to);
    const own = roundTopic(index, others[0]);
    this.watcher.on("message", (topic, payload) => {
      if (topic === topics.online(index)) this.logins += Number(`${payload}`);
      else if (topic === own) this.rounds += Number(payload.length === plan.fleet.frameBytes);
      else if (heard.has(topic)) this.frames++;
    });
    const heard = new Set(others.flatMap((other) => [roundTopic(other, index), topics.link(other, index)]));
    await this.watcher.subscribeAsync([topics.online(index), own, ...heard]);
  }

  /** `wrapper` is a command that runs the interpreter, and `args` are the interpreter's. */
  start(args: string[], wrapper: string[] = []): void {
    const [bin, ...rest] = [...wrapper, findEspruino(), ...args];
    const board = spawnEspruino(bin, this.folder, rest);
    this.board = board;
    this.closers.push(() => killEspruino(board));
    createInterface({ input: board.stdout as Readable }).on("line", (line) => {
      const answer = /answer (\d+)/.exec(line);
      const setpoint = /setpoint (\S+)/.exec(line);
      if (answer) this.answers.push(Number(answer[1]));
      else if (setpoint) this.setpoints[this.options.index] = Number(setpoint[1]);
      else if (/Restarting:(?! \$)|Uncaught|ASSERT/.test(line)) console.error(line);
    });
  }

  type(line: string): void {
    this.board.stdin?.write(`\x10${line}\n`);
  }

  async need(condition: () => boolean): Promise<void> {
    const isOver = (): boolean => this.board.exitCode !== null;
    if (!(await until(() => isOver() || condition())) || isOver())
      throw new Error(`The board has stopped, before ${condition}.`);
  }

  async ask(expression: string): Promise<number> {
    this.type(`print("answer",${expression})`);
    await this.need(() => this.answers.length > 0);
    return this.answers.shift() as number;
  }

  async runRounds(count: number): Promise<void> {
    const end = this.rounds + count;
    await this.need(() => this.rounds >= end);
  }

  async reconnect(): Promise<void> {
    const before = this.logins;
    this.proxy.cut();
    await this.need(() => this.logins > before);
    await this.runRounds(1);
  }

  async setTotal(total: number): Promise<void> {
    const { plan, watcher } = this;
    if (this.options.build === "version 2") {
      const fact = [0, TOTAL_KEY, Date.now(), total * 10 ** plan.scale.decimals];
      const bytes = Buffer.from(seal(CRC, plan.fleet.planId, fact), "latin1");
      await watcher.publishAsync(topicsOf(plan).command(1), bytes);
    } else await watcher.publishAsync(firstTopicsOf(plan).total, `${total}`);
  }

  /** The connection stays open, and nothing passes. */
  async loseSocket(): Promise<void> {
    const before = this.logins;
    this.proxy.freeze();
    await this.need(() => this.logins > before);
    await this.runRounds(1);
  }

  /**
   * Lets the interpreter run for one part in `times` of the time. It goes by the time that the kernel has really given,
   * so a busy machine does not slow it further. Returns a function that tells the slowdown so far.
   */
  slowDown(times: number): () => number {
    const account = `/proc/${this.board.pid}/schedstat`;
    const slower = `
      const cell = new Int32Array(new SharedArrayBuffer(4));
      const ranMs = () => parseInt(fs.readFileSync("${account}", "utf8")) / 1e6;
      for (const startMs = performance.now() - ${times} * ranMs(); ; ) {
        process.kill(${this.board.pid}, "SIGCONT");
        Atomics.wait(cell, 0, 0, ${SLICE_MS});
        process.kill(${this.board.pid}, "SIGSTOP");
        do Atomics.wait(cell, 0, 0, ${(times * SLICE_MS) / 2});
        while (performance.now() - startMs < ${times} * ranMs());
      }`;
    this.board.kill("SIGSTOP");
    const child = spawnEspruino(process.execPath, this.folder, ["-e", slower]);
    this.closers.push(() => killEspruino(child));
    const ranMs = (): number => Number.parseInt(readFileSync(account, "utf8"), 10) / 1e6;
    const [startMs, ranBeforeMs] = [performance.now(), ranMs()];
    return () => (performance.now() - startMs) / (ranMs() - ranBeforeMs);
  }

  async stop(): Promise<void> {
    for (const close of this.closers.reverse()) await close();
    rmSync(this.folder, { recursive: true });
  }
}

export async function withRig<Result>(
  options: RigOptions,
  use: (rig: Rig) => Promise<Result>,
): Promise<Result> {
  const rig = new Rig(options);
  try {
    await rig.prepare();
    return await use(rig);
  } finally {
    await rig.stop();
  }
}
