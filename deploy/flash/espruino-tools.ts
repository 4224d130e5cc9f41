/**
 * EspruinoTools, with only the files that upload. Those that download board descriptions and modules are not
 * loaded, and its log, which would show the program and its passwords, goes nowhere.
 */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { createContext, runInContext } from "node:vm";
import { InputError } from "../../scenario/input-error.ts";

type Done<T> = (value: T) => void;

interface Tools {
  init(): void;
  Config: Record<string, unknown>;
  callProcessor(name: string, code: string, done: Done<string>): void;
  Core: {
    Notifications: object;
    Status: object;
    Env: { getData(): { BOARD?: string; VERSION?: string } };
    CodeWriter: { writeToEspruino(code: string, done: Done<void>): void };
    Utils: { executeExpression(expression: string, done: Done<string | undefined>): void };
    Serial: {
      devices: object[];
      open(port: string, done: Done<unknown>): void;
    };
  };
}

/** The console of a board. Each call rejects if the connection closes meanwhile. */
export interface Console {
  env: { BOARD?: string; VERSION?: string };
  /** The value of an expression on the board, or undefined if it gives no answer. */
  evaluate(expression: string): Promise<unknown>;
  /** Stops what runs, and writes a program to `.bootcde` without starting it. */
  upload(program: string): Promise<void>;
  send(line: string): Promise<void>;
  close(): void;
}

const FILES = [
  "espruino",
  "core/config",
  "core/utils",
  "core/env",
  "core/serial",
  "core/codeWriter",
  "plugins/saveOnSend",
];
const CONNECT_MS = 10_000;

const toolsRequire = createRequire(createRequire(import.meta.url).resolve("espruino"));

function loadTools(): Tools {
  const silence = new Proxy({}, { get: () => () => {} });
  // Its timers must not keep the command alive: an open port does that for as long as is needed.
  const context = createContext({
    console: silence,
    navigator: { userAgent: "node" },
    setTimeout: (...args: Parameters<typeof setTimeout>) => setTimeout(...args).unref(),
    setInterval: (...args: Parameters<typeof setInterval>) => setInterval(...args).unref(),
    clearTimeout,
    clearInterval,
  });
  for (const file of FILES) runInContext(readFileSync(toolsRequire.resolve(`./${file}.js`), "utf8"), context);
  const tools: Tools = context.Espruino;
  Object.assign(tools.Core, { Notifications: silence, Status: silence });
  return tools;
}

function serialPort(path: string, baudRate: number): Duplex {
  try {
    return new (toolsRequire("serialport").SerialPort)({ path, baudRate });
  } catch {
    throw new InputError(
      `--port ${path}: the optional serialport add-on is missing, or does not load on this system. ` +
        "Install sumkeep with its optional dependencies, or use tcp://HOST:PORT.",
    );
  }
}

function tcpPort(port: string): Duplex {
  const url = URL.canParse(port) ? new URL(port) : undefined;
  if (!url?.hostname) throw new InputError(`--port ${port}: write tcp://HOST:PORT.`);
  return connect({ host: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port || 23), noDelay: true });
}

/** Opened here, since the tools' own drivers hang or crash when a port cannot be opened. */
async function openPort(port: string, baudRate: number): Promise<Duplex> {
  const isTcp = port.startsWith("tcp://");
  const stream = isTcp ? tcpPort(port) : serialPort(port, baudRate);
  try {
    await once(stream, isTcp ? "connect" : "open", { signal: AbortSignal.timeout(CONNECT_MS) });
    return stream;
  } catch (error) {
    stream.destroy();
    const { name, message } = error as Error;
    const cause = name === "AbortError" ? "no answer" : message.replace(/^Error: /, "");
    throw new InputError(
      `--port ${port}: cannot open it (${cause}). Check that the board is on and connected.`,
    );
  }
}

export async function openConsole(port: string, baudRate: number): Promise<Console> {
  const tools = loadTools();
  const { Serial, Utils, CodeWriter, Env } = tools.Core;
  const stream = await openPort(port, baudRate);
  const lost = new Promise<never>((_resolve, reject) => {
    const fail = (): void =>
      reject(new InputError(`--port ${port}: the connection closed before the work was done. Flash again.`));
    stream.on("error", fail).on("close", fail);
  });
  const call = <T>(start: (done: Done<T>) => void): Promise<T> => Promise.race([lost, new Promise(start)]);

  Serial.devices.push({
    name: "Sumkeep",
    getPorts: (done: Done<object[]>) => done([{ path: "board" }]),
    open(_path: string, done: Done<string>, onData: Done<ArrayBuffer>) {
      stream.on("data", (data: Buffer) => onData(new Uint8Array(data).buffer));
      done("open");
    },
    write: (text: string, done: Done<unknown>) => stream.write(text, "latin1", done),
  });
  tools.init();
  Object.assign(tools.Config, { SAVE_ON_SEND: 1, LOAD_STORAGE_FILE: 0 });
  await call((done) => Serial.open("board", done));

  return {
    env: Env.getData(),
    async evaluate(expression) {
      const json = await call<string | undefined>((done) => Utils.executeExpression(expression, done));
      try {
        return JSON.parse(json ?? "");
      } catch {
        return undefined;
      }
    },
    async upload(program) {
      const code = await call<string>((done) => tools.callProcessor("transformForEspruino", program, done));
      await call<void>((done) => CodeWriter.writeToEspruino(code, done));
    },
    send: (line) => call<void>((done) => stream.write(`\x10${line}\n`, () => done())),
    close() {
      const serial = stream as Duplex & { isOpen?: boolean; drain(done: Done<void>): void; close(): void };
      if (serial.isOpen) serial.drain(() => serial.close());
      else stream.end(() => stream.destroy());
    },
  };
}
