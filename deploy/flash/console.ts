/**
 * Espruino's console, as questions and answers. One short line is sent, and the next only once the board has
 * answered. So nothing arrives while it writes to flash, and no flow control is needed.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../scenario/input-error.ts";
import { openPort } from "./port.ts";

/** Each call rejects if the connection closes meanwhile. */
export interface Console {
  /** The value of an expression on the board, or undefined if it throws or gives no answer. */
  evaluate(expression: string): Promise<unknown>;
  /** The same, for an expression that may be repeated: it asks until a board that is starting or busy answers. */
  insist(expression: string): Promise<unknown>;
  /** Runs a line, and waits for no answer. */
  send(line: string): Promise<void>;
  close(): void;
}

/** At the start of a line, this turns the echo off for that line. */
const NO_ECHO = "\x10";
/** Stops running code, and clears a half-typed line. On an empty line, twice, it would end the Linux build. */
const INTERRUPT = " \x03";
const CLEAR_MS = 200;
/** A write may have to compact Storage first. */
const ANSWER_MS = 30_000;
/** Opening its serial port restarts an ESP32, which then takes a few seconds. */
const [TRIES, TRY_MS] = [8, 1500];
/** Far more than an answer. A board may print without end. */
const KEPT_CHARACTERS = 8192;

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export async function openConsole(name: string, baudRate: number): Promise<Console> {
  const { stream, close } = await openPort(name, baudRate);
  const lost = new Promise<never>((_resolve, reject) => {
    const fail = (): void =>
      reject(new InputError(`--port ${name}: the connection closed before the work was done. Flash again.`));
    stream.on("error", fail).on("close", fail);
  });
  lost.catch(() => {});
  const write = (text: string): Promise<void> =>
    Promise.race([lost, new Promise<void>((resolve) => stream.write(text, "latin1", () => resolve()))]);
  const send = (line: string): Promise<void> => write(`${NO_ECHO}${line}\n`);

  let [heard, questions] = ["", 0];
  let onHeard = (): void => {};
  stream.on("data", (data: Buffer) => {
    // The board puts XON and XOFF anywhere in its output.
    heard = (heard + data.toString("latin1")).replaceAll("\x11", "").replaceAll("\x13", "");
    onHeard();
    heard = heard.slice(-KEPT_CHARACTERS);
  });

  /** Answers are numbered, to tell them from late ones, and from all else that the board prints. */
  async function ask(expression: string, waitMs: number): Promise<unknown> {
    const number = ++questions;
    const pattern = new RegExp(`<< ${number} (.*) >>`);
    let timer: NodeJS.Timeout | undefined;
    const answer = new Promise<string | undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), waitMs);
      onHeard = () => {
        const match = pattern.exec(heard);
        if (match) resolve(match[1]);
      };
    });
    try {
      // The watchdog of the program that ran before outlives a reset.
      await send(
        `try{E.kickWatchdog();print("<<",${number},JSON.stringify(${expression}),">>")}catch(e){print("<<",${number},"? >>")}`,
      );
      const json = await Promise.race([lost, answer]);
      if (json !== undefined) return parsed(json);
    } finally {
      clearTimeout(timer);
    }
    // The board clears the line only when it is next idle, which would cut a question sent at once.
    await write(INTERRUPT);
    await sleep(CLEAR_MS);
    return undefined;
  }

  return {
    evaluate: (expression) => ask(expression, ANSWER_MS),
    async insist(expression) {
      let value: unknown;
      for (let tries = 0; tries < TRIES && value === undefined; tries++)
        value = await ask(expression, TRY_MS);
      return value;
    },
    send,
    close,
  };
}
