/** Plays a scenario's events on a live fleet. */
import { setTimeout as sleep } from "node:timers/promises";
import type { MqttClient } from "mqtt";
import type { Fleet } from "../../deploy/host/fleet.ts";
import { clockMs } from "../../gateway/audit/entry.ts";
import type { Gateway } from "../../gateway/gateway.ts";
import { makeChange } from "../../gateway/operator.ts";
import type { Switches } from "../../gateway/switches.ts";
import type { Plan } from "../../plan/plan.ts";
import { duration } from "../../report/numbers.ts";
import type { PlayedMeter } from "./meter.ts";

const LONGEST_NAP_MS = 200;

export const REAL_METER = "with --broker, the devices of an output follow only the real meter";

export interface Stage {
  plan: Plan;
  fleet: Fleet;
  gateway: Gateway;
  /** The operator's. */
  client: MqttClient;
  switches: Switches;
  /** Where the scenario's meter is not a real one. */
  meter?: PlayedMeter;
}

export interface Playback {
  /** Events that the fleet has yet to accept or refuse. */
  left: number;
  refusals: string[];
  ended: Promise<unknown>;
}

/** Each event waits for its time, and for the one before it to be accepted, so that their order holds. */
export function playEvents({ plan, gateway, client, switches, meter }: Stage, signal: AbortSignal): Playback {
  const all = (plan.scenario.events ?? []).toSorted((a, b) => a.atMs - b.atMs);
  const events = plan.scenario.meter && !meter ? all.filter(({ total }) => total === undefined) : all;
  const refusals =
    events.length < all.length ? [`The events with a total are not played: ${REAL_METER}.`] : [];
  const playback: Playback = { left: events.length, refusals, ended: Promise.resolve() };
  const startMs = clockMs();

  async function play(): Promise<void> {
    for (const { atMs, ...change } of events) {
      while (!signal.aborted && clockMs() < startMs + atMs)
        await sleep(Math.min(LONGEST_NAP_MS, startMs + atMs - clockMs()));
      if (signal.aborted) return;
      if (meter && change.total !== undefined) {
        await meter.say(change.total);
        playback.left--;
        continue;
      }
      const board = plan.scenario.agents.findIndex((agent) => agent.id === change.agent);
      // A release is the word that the device is off, so it is made true.
      const switched = change.action === "join" || change.action === "release";
      const wasOn = switches.isPowered(board);
      if (switched) await switches.setPower(board, change.action === "join");
      for await (const step of makeChange(gateway, client, change, signal)) {
        if (step.state === "pending") continue;
        if (step.state === "refused") {
          playback.refusals.push(`The event at ${duration(atMs)} was refused: ${step.reason}`);
          if (switched) await switches.setPower(board, wasOn);
        }
        playback.left--;
        break;
      }
    }
  }
  playback.ended = play();
  return playback;
}
