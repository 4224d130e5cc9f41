/** Espruino opens its console to anyone near, and the console gives the passwords and the setpoint away. */
import type { Require } from "./espruino.ts";

declare const require: Require;
declare const NRF: { sleep(): void };

/** Each throws on a board that lacks it. The wired console stays: whoever can reach it can also read the flash. */
export function closePorts(): void {
  for (const close of [
    () => require("TelnetServer").setOptions({ mode: "off" }),
    () => NRF.sleep(),
    () => require("Wifi").stopAP(() => {}),
  ]) {
    try {
      close();
    } catch (_absent) {
      // Nothing is open there.
    }
  }
}
