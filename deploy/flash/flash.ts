/** Puts a program on a board, so that it starts at every power-on. The agent's records stay as they are. */
import { InputError } from "../../scenario/input-error.ts";
import { BOARDS, type BoardName } from "../build/boards.ts";
import type { Program } from "../build/program.ts";
import { type Console, openConsole } from "./console.ts";

export interface FlashOptions {
  /** If given, a board of another kind is refused. */
  board?: BoardName;
  /** A serial port's path, or tcp://HOST:PORT. */
  port: string;
  baudRate?: number;
  onStep?: (step: string) => void;
}

/** The first that can compact Storage while it runs a program from there. */
const LEAST_VERSION = 2.2;
const STORAGE = 'require("Storage")';
const BOOT_FILE = JSON.stringify(".bootcde");
/** An ESP32's. A port over USB takes any. */
const USUAL_BAUD_RATE = 115_200;
/** With its command, a piece is a line of under 300 characters. Whole words suit every kind of flash. */
const WRITE_BYTES = 96;
/** Small enough for the least memory, and for two seconds at 9600 baud. */
const READ_BYTES = 768;

interface Identity {
  board: BoardName;
  title: string;
  /** An ESP32 has as many as its free RAM gives. */
  blocks: number;
}

async function identify(device: Console, { board: asked, port }: FlashOptions): Promise<Identity> {
  const answer = await device.insist("[process.env.BOARD,process.env.VERSION,process.memory(false).total]");
  const [name, version, blocks] = Array.isArray(answer) ? answer : [];
  if (typeof name !== "string" || typeof version !== "string") {
    throw new InputError(`--port ${port}: no Espruino console answers there. Check the port and --baud.`);
  }
  const kinds = Object.keys(BOARDS) as BoardName[];
  const board = kinds.find((kind) => BOARDS[kind].names.test(name));
  const found = `--port ${port}: the board is ${JSON.stringify(name)}`;
  if (!board)
    throw new InputError(`${found}, for which there is no profile. There is one for ${kinds.join(", ")}.`);
  if (asked && !BOARDS[asked].names.test(name))
    throw new InputError(`${found}, not ${BOARDS[asked].title}. Use --board ${board}, or leave --board out.`);
  if (Number.parseFloat(version.replace("v", ".")) < LEAST_VERSION) {
    throw new InputError(`--port ${port}: the board runs Espruino ${version}. Update it to 2v20 or later.`);
  }
  return { board: asked ?? board, title: `${name}, Espruino ${version}`, blocks };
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

/**
 * A compaction moves each file that lies behind an old record, and an ESP32 hangs if that is the program that it runs.
 * So the records are written again, behind the program, and the gap is closed now. One slot is whole at all times.
 */
async function putFirst(device: Console): Promise<boolean> {
  const move = "function(n){var b=atob(btoa(s.read(n)));s.erase(n);s.write(n,b)}";
  const moved = await device.evaluate(
    `(function(s){s.list(/^sumkeep/).forEach(${move});s.compact();return 1})(${STORAGE})`,
  );
  return moved === 1;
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

export interface Flashed {
  board: BoardName;
  bytes: number;
  /** Whether the board now holds the program. One that does not read back the same is erased, not run. */
  verified: boolean;
}

/** The board is left as it is until `programFor` has built the program for its kind. */
export async function flashProgram(
  programFor: (board: BoardName) => Promise<Pick<Program, "text" | "blocks">>,
  options: FlashOptions,
): Promise<Flashed> {
  const baudRate = options.baudRate ?? (options.board ? BOARDS[options.board].baudRate : USUAL_BAUD_RATE);
  const device = await openConsole(options.port, baudRate);
  try {
    const { board, title, blocks } = await identify(device, options);
    const program = await programFor(board);
    if (board !== "linux" && program.blocks > blocks) {
      throw new InputError(
        `--port ${options.port}: the program needs about ${program.blocks} variable blocks, and this board has ${blocks}. ` +
          "Give it fewer links, or use a larger board.",
      );
    }
    const bytes = Buffer.from(program.text);
    options.onStep?.(`Writing ${bytes.length} bytes to ${title}.`);
    await stop(device, options.port);
    const isWritten = (await upload(device, bytes)) && (await putFirst(device));
    if (isWritten) options.onStep?.("Reading them back.");
    const isWhole = isWritten && (await holds(device, bytes));
    if (isWhole) await device.send("load()");
    else await device.insist(`(${STORAGE}.erase(${BOOT_FILE}),true)`);
    return { board, bytes: bytes.length, verified: isWhole };
  } finally {
    device.close();
  }
}
