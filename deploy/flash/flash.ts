/** Puts a program on a board, so that it starts at every power-on. The agent's records stay as they are. */
import { InputError } from "../../scenario/input-error.ts";
import { BOARDS, type BoardName } from "../build/boards.ts";
import { type Console, openConsole } from "./console.ts";

export interface FlashOptions {
  board: BoardName;
  /** A serial port's path, or tcp://HOST:PORT. */
  port: string;
  baudRate?: number;
  onStep?: (step: string) => void;
}

/** The first that can compact Storage while it runs a program from there. */
const LEAST_VERSION = 2.2;
const STORAGE = 'require("Storage")';
const BOOT_FILE = JSON.stringify(".bootcde");
/** With its command, a piece is a line of under 300 characters. Whole words suit every kind of flash. */
const WRITE_BYTES = 96;
/** Small enough for the least memory, and for two seconds at 9600 baud. */
const READ_BYTES = 768;

/** The board's name and version, if it is the one that was asked for. */
async function identify(device: Console, { board, port }: FlashOptions): Promise<string> {
  const answer = await device.insist("[process.env.BOARD,process.env.VERSION]");
  const [name, version] = Array.isArray(answer) ? answer : [];
  if (typeof name !== "string" || typeof version !== "string") {
    throw new InputError(
      `--port ${port}: no Espruino console answers there. Check the port, --board and --baud.`,
    );
  }
  if (!BOARDS[board].names.test(name)) {
    const match = Object.entries(BOARDS).find(([, { names }]) => names.test(name))?.[0];
    const advice = match ? `Use --board ${match}.` : "There is no profile for it.";
    throw new InputError(
      `--port ${port}: the board is ${JSON.stringify(name)}, not ${BOARDS[board].title}. ${advice}`,
    );
  }
  if (Number.parseFloat(version.replace("v", ".")) < LEAST_VERSION) {
    throw new InputError(`--port ${port}: the board runs Espruino ${version}. Update it to 2v20 or later.`);
  }
  return `${name}, Espruino ${version}`;
}

/** Stops what runs. `reset()` acts only once the board is idle, which shows by a variable that it wipes. */
async function stop(device: Console, port: string): Promise<void> {
  await device.evaluate("(global.flashing=1,reset(),1)");
  if ((await device.insist("global.flashing?undefined:true")) !== true) {
    throw new InputError(`--port ${port}: the board did not come back from a reset. Flash again.`);
  }
}

async function upload(device: Console, bytes: Buffer): Promise<boolean> {
  for (let at = 0; at < bytes.length; at += WRITE_BYTES) {
    const piece = bytes.toString("base64", at, at + WRITE_BYTES);
    // The first piece makes the file, at its full length.
    const place = at === 0 ? `0,${bytes.length}` : at;
    if (!(await device.evaluate(`${STORAGE}.write(${BOOT_FILE},atob("${piece}"),${place})`))) return false;
  }
  return true;
}

async function holds(device: Console, bytes: Buffer): Promise<boolean> {
  const stored = `${STORAGE}.read(${BOOT_FILE})`;
  if ((await device.evaluate(`${stored}.length`)) !== bytes.length) return false;
  for (let at = 0; at < bytes.length; at += READ_BYTES) {
    const piece = await device.evaluate(`btoa(${stored}.substr(${at},${READ_BYTES}))`);
    if (piece !== bytes.toString("base64", at, at + READ_BYTES)) return false;
  }
  return true;
}

/** Returns whether the board now holds the program. One that does not read back the same is erased, not run. */
export async function flashProgram(program: string, options: FlashOptions): Promise<boolean> {
  const bytes = Buffer.from(program);
  const device = await openConsole(options.port, options.baudRate ?? BOARDS[options.board].baudRate);
  try {
    const title = await identify(device, options);
    options.onStep?.(`Writing ${bytes.length} bytes to ${title}.`);
    await stop(device, options.port);
    const isWritten = await upload(device, bytes);
    if (isWritten) options.onStep?.("Reading them back.");
    const isWhole = isWritten && (await holds(device, bytes));
    if (isWhole) await device.send("load()");
    else await device.insist(`(${STORAGE}.erase(${BOOT_FILE}),true)`);
    return isWhole;
  } finally {
    device.close();
  }
}
