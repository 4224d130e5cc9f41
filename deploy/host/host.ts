/** Runs firmware in a Node process, on a clock that is never set back, and starts it again if it fails. */
import { randomInt } from "node:crypto";
import { accessSync, constants, mkdirSync } from "node:fs";
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { BrokerOptions } from "../../protocol/broker.ts";
import type { Connection } from "../../protocol/connection.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Message } from "./device/output.ts";
import { openUplink, type Publish } from "./uplink.ts";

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
  /** A sentence about something that was heard and ignored. */
  onWarning?: (message: string) => void;
}

export interface AgentOptions extends HostOptions {
  /** In share units; plan/problem/coefficients.ts says what the device is told. */
  onSetpoint?: (units: number) => void;
}

/** One life of a board's firmware. */
export interface Program {
  /** When `tick` is next due. */
  wakeMs(): number;
  tick(nowMs: number): void;
  deliver(topic: string, payload: Bytes, retained: boolean, nowMs: number): void;
  /** The broker has accepted the board, and may have lost all that it retained. */
  connected(nowMs: number): void;
}

/** An agent of either version, or a board with several resources. */
export interface Machine {
  connection: Connection;
  /** A longer payload cannot be a valid message, and is skipped. */
  mostBytes: number;
  /** What the device must be told if the program stops, however it stops. */
  lastWord?: Message;
  boot(publish: Publish, life: number, nowMs: number): Program;
}

export interface NodeAgent {
  /** Drops the connection without a goodbye, as a power cut would, so that the broker sends the will. */
  stop(): Promise<void>;
  /** For a scripted fault: the agent runs on without its broker. */
  setCutOff(isCutOff: boolean): Promise<void>;
}

const RESTART_MS = 3000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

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

export async function host(options: HostOptions, machine: Machine): Promise<NodeAgent> {
  prepareFolder(options.folder);
  let program: Program | undefined;
  let timer: NodeJS.Timeout | undefined;
  let timerMs = Infinity;
  const uplink = await openUplink(options.broker, machine.connection, machine.lastWord, {
    onConnect() {
      run((running, nowMs) => running.connected(nowMs));
      options.onConnect?.();
    },
    onMessage(topic, payload, retained) {
      if (payload.length > machine.mostBytes) return;
      run((running, nowMs) => running.deliver(topic, payload.toString("latin1"), retained, nowMs));
    },
    onError: (error) => options.onBrokerError?.(error),
  });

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

  /** Runs a step that returns the program. An early tick is harmless, so a timer is only ever brought forward. */
  function guard(step: (nowMs: number) => Program): void {
    const nowMs = Math.floor(performance.now());
    try {
      program = step(nowMs);
      if (program.wakeMs() < timerMs) setTimer(program.wakeMs(), nowMs, tick);
    } catch (error) {
      program = undefined;
      uplink.sayLastWord();
      setTimer(nowMs + RESTART_MS, nowMs, boot);
      options.onRestart?.(error as Error);
    }
  }

  function run(step: (running: Program, nowMs: number) => void): void {
    const running = program;
    if (!running) return;
    guard((nowMs) => {
      step(running, nowMs);
      return running;
    });
  }

  function tick(): void {
    run((running, nowMs) => running.tick(nowMs));
  }

  function boot(): void {
    guard((nowMs) => machine.boot(uplink.publish, randomInt(1, 2 ** 30 + 1), nowMs));
  }

  boot();
  return {
    async stop() {
      program = undefined;
      clearTimeout(timer);
      await uplink.close();
    },
    setCutOff: async (isCutOff) => (isCutOff ? uplink.close() : uplink.reopen()),
  };
}
