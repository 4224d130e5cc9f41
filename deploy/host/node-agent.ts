/** The agent in a Node process: the firmware's own source, with npm's `mqtt` for a network and files for flash. */
import { randomInt } from "node:crypto";
import { accessSync, constants, mkdirSync } from "node:fs";
import { deliver } from "../../firmware/espruino/messages.ts";
import { ONLINE_LEAF, REPORT_LEAF, type Wiring } from "../../firmware/espruino/wiring.ts";
import { startAgent, tick } from "../../firmware/v1/agent.ts";
import type { Agent, Port } from "../../firmware/v1/state.ts";
import { type Bytes, pack } from "../../firmware/wire/packing.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import type { Plan } from "../../plan/plan.ts";
import { settingsOf } from "../../plan/v1/agent-settings.ts";
import { type BrokerOptions, openBroker } from "../../protocol/broker.ts";
import { InputError } from "../../scenario/input-error.ts";
import { wiringOf } from "../build/wiring.ts";
import { readSlots, writeSlot } from "./record-files.ts";

export interface HostOptions {
  broker: BrokerOptions;
  /** Holds this agent's records, and no other's. */
  folder: string;
  /** The broker has accepted the agent, for the first time or again. */
  onConnect?: () => void;
  /** The connection has failed or closed. The agent keeps what it holds, and keeps trying. */
  onBrokerError?: (error: Error) => void;
  /** A record could not be stored, or `onSetpoint` threw. The agent starts again from its records. */
  onRestart?: (error: Error) => void;
}

export interface NodeAgentOptions extends HostOptions {
  /** In share units; plan/problem/coefficients.ts says what the device is told. */
  onSetpoint?: (units: number) => void;
}

type Publish = (leaf: string | number, payload: Bytes, retain: boolean) => void;

/** One agent, or a board with several resources, as its host drives it. */
export interface Machine<State extends { wakeMs: number }> {
  wiring: Wiring;
  boot(publish: Publish, life: number, nowMs: number): State;
  tick(state: State, nowMs: number): void;
  deliver(state: State, topic: string, payload: Bytes, retained: boolean, nowMs: number): void;
  agentsOf(state: State): Agent[];
}

export interface NodeAgent {
  /** Drops the connection without a goodbye, as a power cut would, so that the broker sends the will. */
  stop(): Promise<void>;
}

const RESTART_MS = 3000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Beyond this backlog the connection is as good as dead, and frames are dropped. */
const MOST_UNSENT_BYTES = 2 ** 20;

export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.R_OK | constants.W_OK);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      `${folder}: cannot keep an agent's records there (${code}). Name a folder that can be written.`,
    );
  }
}

export async function host<State extends { wakeMs: number }>(
  options: HostOptions,
  machine: Machine<State>,
): Promise<NodeAgent> {
  const { wiring } = machine;
  prepareFolder(options.folder);
  const client = await openBroker(options.broker, {
    clientId: wiring.clientId,
    keepalive: Math.ceil(wiring.pingMs / 1000),
    // A fleet that lost its broker should not come back all in one instant.
    reconnectPeriod: randomInt(500, 1500),
    resubscribe: false,
    will: { topic: wiring.ownPrefix + ONLINE_LEAF, payload: Buffer.from("0"), qos: 0, retain: true },
  });
  let agent: State | undefined;
  let timer: NodeJS.Timeout | undefined;
  let timerMs = Infinity;

  function publish(leaf: string | number, payload: Bytes, retain: boolean): void {
    if (!client.connected || client.stream.writableLength > MOST_UNSENT_BYTES) return;
    client.publish(wiring.ownPrefix + leaf, Buffer.from(payload, "latin1"), { retain });
  }

  function setTimer(atMs: number, nowMs: number, ring: () => void): void {
    clearTimeout(timer);
    timerMs = atMs;
    timer = setTimeout(
      () => {
        timerMs = Infinity;
        ring();
      },
      Math.max(1, Math.min(atMs - nowMs, LONGEST_TIMER_MS)),
    );
  }

  /** Runs a step that returns the agent. An early tick is harmless, so a timer is only ever brought forward. */
  function guard(step: (nowMs: number) => State): void {
    const nowMs = Math.floor(performance.now());
    try {
      agent = step(nowMs);
      if (agent.wakeMs < timerMs) setTimer(agent.wakeMs, nowMs, () => run(machine.tick));
    } catch (error) {
      agent = undefined;
      setTimer(nowMs + RESTART_MS, nowMs, boot);
      options.onRestart?.(error as Error);
    }
  }

  function run(step: (running: State, nowMs: number) => void): void {
    const running = agent;
    if (!running) return;
    guard((nowMs) => {
      step(running, nowMs);
      return running;
    });
  }

  function boot(): void {
    guard((nowMs) => machine.boot(publish, randomInt(1, 2 ** 30 + 1), nowMs));
  }

  client.on("connect", () => {
    client.subscribe(wiring.filters, (error) => error && options.onBrokerError?.(error));
    publish(ONLINE_LEAF, "1", true);
    client.once("offline", () => options.onBrokerError?.(new Error("the connection is lost")));
    options.onConnect?.();
    run((running, nowMs) => {
      // The broker may have lost the retained report.
      for (const one of machine.agentsOf(running)) one.unreported = true;
      machine.tick(running, nowMs);
    });
  });
  client.on("message", (topic, payload, { retain }) => {
    if (payload.length > wiring.mostBytes) return;
    run((running, nowMs) => machine.deliver(running, topic, payload.toString("latin1"), retain, nowMs));
  });
  client.on("error", (error) => options.onBrokerError?.(error));
  boot();

  return {
    async stop() {
      agent = undefined;
      clearTimeout(timer);
      await client.endAsync(true);
    },
  };
}

export function startNodeAgent(plan: Plan, index: number, options: NodeAgentOptions): Promise<NodeAgent> {
  const settings = settingsOf(plan, index);
  const wiring = wiringOf(plan, index, true);
  return host<Agent>(options, {
    wiring,
    boot(publish, life, nowMs) {
      const port: Port = {
        sendFrame: (place, frame) => publish(settings.neighbors[place], frame, false),
        sendReport: (fields) => publish(REPORT_LEAF, pack(fields), true),
        storeRecord: (slot, record) => writeSlot(options.folder, slot, record),
        applySetpoint: (units) => options.onSetpoint?.(units),
      };
      return startAgent(settings, partsOf(plan, index), port, readSlots(options.folder), life, nowMs);
    },
    tick,
    deliver: (agent, topic, payload, retained, nowMs) =>
      deliver(agent, wiring, topic, payload, retained, nowMs),
    agentsOf: (agent) => [agent],
  });
}
