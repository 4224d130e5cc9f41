/** The agent on Espruino: its MQTT, flash, clock and device. */
import { startAgent, tick } from "../agent.ts";
import { type Bytes, pack } from "../packing.ts";
import type { Settings } from "../settings.ts";
import type { Agent, AgentParts, Port } from "../state.ts";
import { createAlarm } from "./alarm.ts";
import { startClient } from "./client.ts";
import { createClock, READ_EVERY_MS } from "./clock.ts";
import type { Device, UserCode } from "./device.ts";
import type { Require, Utilities } from "./espruino.ts";
import { WITH_USER_CODE } from "./features.ts";
import { deliver } from "./messages.ts";
import { RETAIN } from "./packets.ts";
import { createDevice, toAmount } from "./user-code.ts";
import { type BoardWiring, REPORT_LEAF } from "./wiring.ts";

declare const require: Require;
declare const E: Utilities;
declare function getTime(): number;
declare function print(...values: unknown[]): void;

/** Long enough to read the error, and to keep a board that fails at every boot from spinning. */
const REBOOT_MS = 3000;
const LIVES = 1 << 30;

function storeRecord(slot: number, record: Bytes): void {
  const storage = require("Storage");
  storage.write(`sumkeep${slot}`, record);
  if (storage.read(`sumkeep${slot}`) !== record) throw Error("flash write failed");
}

/**
 * `hwRand` is noise on STM32, but the C library's `rand` on ESP32, ESP8266 and Linux, and a board's clock reads
 * much the same at every boot. The microsecond at which the broker first answers does not, so the life is drawn
 * then, before the agent has sent or heard anything.
 */
function drawLife(agent: Agent): void {
  agent.life = 1 + ((E.hwRand() ^ Math.floor((getTime() * 1000000) % LIVES)) & (LIVES - 1));
  agent.firstTag = agent.life % agent.settings.tags;
  for (const link of agent.links) link.challenge = agent.life;
}

/** The last two are there when the program is built WITH_USER_CODE. */
export function startBoard(
  settings: Settings,
  parts: AgentParts,
  wiring: BoardWiring,
  onSetpoint: UserCode["onSetpoint"],
  onStart: UserCode["onStart"],
): void {
  const clock = createClock();
  const alarm = createAlarm();
  let agent: Agent;
  let device: Device | undefined;
  let failed = false;
  let busy = false;

  /** An agent that was cut short may have told the device less than it thinks, so it must not go on. */
  function run(step: (nowMs: number) => void): void {
    if (failed) return;
    if (WITH_USER_CODE && busy) {
      // A call from within `onSetpoint` waits until the agent has returned.
      setTimeout(() => run(step), 0);
      return;
    }
    try {
      if (WITH_USER_CODE) busy = true;
      step(clock());
      if (WITH_USER_CODE) busy = false;
      alarm(Math.min(agent.wakeMs - clock(), READ_EVERY_MS), () =>
        run((nowMs: number) => tick(agent, nowMs)),
      );
    } catch (error) {
      failed = true;
      print("Restarting:", error);
      alarm(REBOOT_MS, () => E.reboot());
    }
  }

  const publish = startClient(
    wiring,
    () =>
      run((nowMs: number) => {
        if (!agent.life) drawLife(agent);
        // The broker may have lost the retained report.
        agent.unreported = true;
        tick(agent, nowMs);
      }),
    (topic: string, payload: Bytes, retained: number) =>
      run((nowMs: number) => deliver(agent, wiring, topic, payload, retained, nowMs)),
  );

  const port: Port = {
    sendFrame: (place: number, frame: Bytes) => publish(settings.neighbors[place], frame, 0),
    sendReport: (fields: number[]) => publish(REPORT_LEAF, pack(fields), RETAIN),
    storeRecord,
    applySetpoint: (units: number) =>
      WITH_USER_CODE ? onSetpoint(toAmount(wiring, units)) : print(`setpoint ${units}e${-wiring.decimals}`),
  };

  run((nowMs: number) => {
    const slots = [0, 1].map((slot: number) => require("Storage").read(`sumkeep${slot}`));
    agent = startAgent(settings, parts, port, slots, 0, nowMs);
    if (WITH_USER_CODE) device = createDevice(agent, wiring, run, publish);
  });
  if (WITH_USER_CODE && device && onStart) onStart(device);
}
