/** Puts a program on a board, so that it starts at every power-on. The agent's records stay as they are. */
import { InputError } from "../../scenario/input-error.ts";
import { BOARDS, type BoardName } from "../build/boards.ts";
import { type Console, openConsole } from "./espruino-tools.ts";

export interface FlashOptions {
  board: BoardName;
  /** A serial port's path, or tcp://HOST:PORT. */
  port: string;
  baudRate?: number;
  onStep?: (step: string) => void;
}

/** The first that can compact Storage while it runs a program from there. */
const LEAST_VERSION = 2.2;
const BOOT_FILE = JSON.stringify(".bootcde");
/** Small enough for the least memory, and for two seconds at 9600 baud. */
const READ_BYTES = 768;

function checkBoard({ env }: Console, { board, port }: FlashOptions): void {
  if (!env.BOARD || !env.VERSION) {
    throw new InputError(
      `--port ${port}: no Espruino console answers there. Check the port, --board and --baud.`,
    );
  }
  const name = env.BOARD;
  if (!BOARDS[board].names.test(name)) {
    const match = Object.entries(BOARDS).find(([, { names }]) => names.test(name))?.[0];
    const advice = match ? `Use --board ${match}.` : "There is no profile for it.";
    throw new InputError(
      `--port ${port}: the board is ${JSON.stringify(name)}, not ${BOARDS[board].title}. ${advice}`,
    );
  }
  if (Number.parseFloat(env.VERSION.replace("v", ".")) < LEAST_VERSION) {
    throw new InputError(
      `--port ${port}: the board runs Espruino ${env.VERSION}. Update it to 2v20 or later.`,
    );
  }
}

async function holds(board: Console, program: string): Promise<boolean> {
  const stored = `require("Storage").read(${BOOT_FILE})`;
  if ((await board.evaluate(`${stored}.length`)) !== program.length) return false;
  for (let at = 0; at < program.length; at += READ_BYTES) {
    const piece = await board.evaluate(`btoa(${stored}.substr(${at},${READ_BYTES}))`);
    if (piece !== btoa(program.slice(at, at + READ_BYTES))) return false;
  }
  return true;
}

/** Returns whether the board now holds the program. One that does not read back the same is erased, not run. */
export async function flashProgram(program: string, options: FlashOptions): Promise<boolean> {
  const board = await openConsole(options.port, options.baudRate ?? BOARDS[options.board].baudRate);
  try {
    checkBoard(board, options);
    options.onStep?.(`Writing ${program.length} bytes to ${board.env.BOARD}, Espruino ${board.env.VERSION}.`);
    await board.upload(program);
    options.onStep?.("Reading them back.");
    const isWhole = await holds(board, program);
    if (isWhole) await board.send("load()");
    else await board.evaluate(`require("Storage").erase(${BOOT_FILE})`);
    return isWhole;
  } finally {
    board.close();
  }
}
