/**
 * A board's event loop, and how it comes back. All work is done in *steps*, each called straight from a timer.
 *
 * A step that is cut short, by an exception or by lack of memory or stack, may leave the device or the flash without
 * what the agent thinks they hold. So no step follows it: the device is told its lowest, and the board restarts.
 * Espruino removes a timer whose JavaScript has failed, so the restart is a timer that runs none, and that is put off
 * for as long as steps end. Where even timers stop, as in an endless loop, the hardware watchdog bites.
 */
import { readClock } from "./clock.ts";
import type { Utilities } from "./espruino.ts";
import { WITH_LOG, WITH_PORTS_CLOSED, WITH_WATCHDOG } from "./features.ts";
import { flush, outbox, pollClient, startClient } from "./mqtt/client.ts";
import { closePorts } from "./ports.ts";
import type { ClientWiring } from "./wiring.ts";

/** What one kind of program does. */
export interface Program {
  /** It does its work between `beginStep` and `endStep`. */
  step: () => void;
  /** Tells the device its lowest, without the agent. */
  fallBack: () => void;
  /** A dial can stop a board for long. */
  mayDial: () => boolean;
}

declare const wiring: ClientWiring;
declare const E: Utilities;
declare const process: { on(event: "uncaughtException", listener: (error: unknown) => void): void };
declare function print(...values: unknown[]): void;
declare function setInterval(ring: () => void, everyMs: number): number;
declare function changeInterval(timer: number, everyMs: number): void;

/** Long enough to read the error, and to keep a board that fails at every boot from spinning. */
const REBOOT_MS = 3000;
const GUARD_MS = 125;

// Where the loop is. A boot is the first step.
const CHECKED = 0;
const STEPPED = 1;
const IN_STEP = 2;
const FAILED = 3;

let program: Program;
let stage = IN_STEP;
let rebootTimer: number;

export function beginStep(): boolean {
  if (stage > STEPPED) return false;
  stage = IN_STEP;
  readClock(1);
  return true;
}

export function endStep(): void {
  if (outbox) flush();
  stage = STEPPED;
}

/** A boot has nothing to send. */
export function endBoot(): void {
  stage = STEPPED;
}

function fail(cause: unknown): void {
  if (stage === FAILED) return;
  stage = FAILED;
  if (WITH_LOG) print(`Restarting: ${cause}`);
  program.fallBack();
}

/** These two cannot be caught. The other flags are of serial ports. */
function onErrorFlags(flags: string[]): void {
  if (flags.includes("MEMORY") || flags.includes("CALLBACK")) fail(flags);
}

function guard(): void {
  if (stage !== STEPPED) return;
  stage = CHECKED;
  if (WITH_WATCHDOG) E.kickWatchdog();
  pollClient(program.mayDial);
  changeInterval(rebootTimer, REBOOT_MS);
}

/** Comes before all else, the user's code too. The timers ring in this order after a long wait. */
export function startLoop(chosen: Program): void {
  program = chosen;
  setInterval(program.step, wiring.pollMs);
  setInterval(guard, GUARD_MS);
  rebootTimer = setInterval(E.reboot, REBOOT_MS);
  if (WITH_WATCHDOG) E.enableWatchdog(wiring.watchdogS, false);
  process.on("uncaughtException", fail);
  E.on("errorFlag", onErrorFlags);
  if (WITH_PORTS_CLOSED) closePorts();
  startClient(program.step);
  readClock(1);
}
