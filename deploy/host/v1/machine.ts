/** Version 1's agent, as a host drives it. */
import { deliver } from "../../../firmware/espruino/v1/messages.ts";
import { ONLINE_LEAF, REPORT_LEAF, type Wiring } from "../../../firmware/espruino/wiring.ts";
import { startAgent, tick } from "../../../firmware/v1/agent.ts";
import type { Agent, Port } from "../../../firmware/v1/state.ts";
import { type Bytes, pack } from "../../../firmware/wire/packing.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import type { Plan } from "../../../plan/plan.ts";
import { settingsOf } from "../../../plan/v1/agent-settings.ts";
import { wiringOf } from "../../build/wiring.ts";
import type { AgentOptions, Machine } from "../host.ts";
import { readSlots, writeSlot } from "../record-files.ts";

type PublishOwn = (leaf: string | number, payload: Bytes, retain: boolean) => void;

/** One agent, or a board with several resources. */
interface Firmware<State> {
  boot(publish: PublishOwn, life: number, nowMs: number): State;
  tick(state: State, nowMs: number): void;
  deliver(state: State, topic: string, payload: Bytes, retained: boolean, nowMs: number): void;
  agentsOf(state: State): Agent[];
}

export function machineOn<State extends { wakeMs: number }>(
  wiring: Wiring,
  firmware: Firmware<State>,
): Machine {
  const { clientId, filters, ownPrefix, mostBytes } = wiring;
  return {
    connection: {
      clientId,
      filters,
      keepAliveS: Math.ceil(wiring.pingMs / 1000),
      online: ownPrefix + ONLINE_LEAF,
    },
    mostBytes,
    boot(publish, life, bootMs) {
      const state = firmware.boot(
        (leaf, payload, retain) => publish(ownPrefix + leaf, payload, retain),
        life,
        bootMs,
      );
      return {
        wakeMs: () => state.wakeMs,
        tick: (nowMs) => firmware.tick(state, nowMs),
        deliver: (topic, payload, retained, nowMs) =>
          firmware.deliver(state, topic, payload, retained, nowMs),
        connected(nowMs) {
          for (const agent of firmware.agentsOf(state)) agent.unreported = true;
          firmware.tick(state, nowMs);
        },
      };
    },
  };
}

export function machineOf(plan: Plan, index: number, options: AgentOptions): Machine {
  const { folder } = options;
  const settings = settingsOf(plan, index);
  const wiring = wiringOf(plan, index, true);
  return machineOn<Agent>(wiring, {
    boot(publish, life, nowMs) {
      const port: Port = {
        sendFrame: (place, frame) => publish(settings.neighbors[place], frame, false),
        sendReport: (fields) => publish(REPORT_LEAF, pack(fields), true),
        storeRecord: (slot, record) => writeSlot(folder, slot, record),
        applySetpoint: (units) => options.onSetpoint?.(units),
      };
      return startAgent(settings, partsOf(plan, index), port, readSlots(folder), life, nowMs);
    },
    tick,
    deliver: (agent, topic, payload, retained, nowMs) =>
      deliver(agent, wiring, topic, payload, retained, nowMs),
    agentsOf: (agent) => [agent],
  });
}
