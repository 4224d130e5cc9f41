/**
 * A board's own code for an EV charger:
 *
 *     sumkeep build SCENARIO --code examples/charger-board.ts --board esp32 --broker URL --out boards
 *
 * It shows the calls, and is no charging controller: wire it to one that takes its limit as a PWM signal.
 */
import type { Device } from "sumkeep";

// Espruino's own functions.
declare function analogWrite(pin: number, duty: number, options: { freq: number }): void;
declare function digitalRead(pin: number): number;

const LIMIT_PIN = 4;
const CAR_PIN = 5;
const LEAST_AMPS = 6;
const MOST_AMPS = 16;
const AMPS_AT_FULL_DUTY = 60;
/** A pilot that stays high tells a car to wait. One that stays low tells it of a fault. */
const WAIT_DUTY = 1;

/** Called at boot, and each time this charger may draw more or must draw less. */
export function onSetpoint(amps: number): void {
  analogWrite(LIMIT_PIN, amps < LEAST_AMPS ? WAIT_DUTY : amps / AMPS_AT_FULL_DUTY, { freq: 1000 });
}

/** A charger without a car hands its share to the others. */
export function onStart(device: Device): void {
  setInterval(() => {
    device.setMax(digitalRead(CAR_PIN) ? MOST_AMPS : device.min());
  }, 2000);
}
