/** Version 1's agent, as a program of the simulated world. */

import { readMinRequest } from "../../../firmware/espruino/v1/min-requests.ts";
import {
  command,
  receiveCommand,
  receiveFrame,
  setLocal,
  startAgent,
  tick,
} from "../../../firmware/v1/agent.ts";
import { RECORD_SERIAL } from "../../../firmware/v1/ledger/record.ts";
import type { Agent, Port } from "../../../firmware/v1/state.ts";
import { type Bytes, unpack } from "../../../firmware/wire/packing.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import type { Plan } from "../../../plan/plan.ts";
import { settingsOf } from "../../../plan/v1/agent-settings.ts";
import { type AgentReport, readReport } from "../../../protocol/v1/agent-report.ts";
import type { Firmware, Program } from "../firmware.ts";

/** The ways into the agent. Tests put an earlier release's in their place, on some boards or all. */
export const AGENT = {
  startAgent,
  tick,
  receiveFrame,
  receiveCommand,
  command,
  setLocal,
  readMinRequest,
  partsOf,
};

export type AgentCode = typeof AGENT;

export class AgentProgram implements Program {
  constructor(
    readonly code: AgentCode,
    readonly agent: Agent,
  ) {}

  get wakeMs(): number {
    return this.agent.wakeMs;
  }

  tick(nowMs: number): void {
    this.code.tick(this.agent, nowMs);
  }

  receive(from: number, frame: Bytes, nowMs: number): void {
    this.code.receiveFrame(this.agent, this.agent.settings.neighbors.indexOf(from), frame, nowMs);
  }
}

export function firmwareOf(
  plan: Plan,
  codeOf: (index: number) => AgentCode,
): Firmware<AgentProgram, AgentReport> {
  // Reports are not paced here, so that the checkers see every state.
  const settings = Array.from(plan.startUnits, (_, i) => ({ ...settingsOf(plan, i), reportMs: 0 }));
  return {
    boot(index, hardware, slots, life, nowMs) {
      const code = codeOf(index);
      const receivers = settings[index].neighbors.map((neighbor) => [neighbor]);
      const port: Port = {
        sendFrame: (place, frame) => hardware.send(receivers[place], frame),
        storeRecord: hardware.store,
        applySetpoint: hardware.setSetpoint,
        sendReport: (fields) => hardware.report(readReport(plan, index, fields) as AgentReport),
      };
      const parts = code.partsOf(plan, index);
      return new AgentProgram(code, code.startAgent(settings[index], parts, port, slots, life, nowMs));
    },
    newestSlot(slots) {
      const serials = slots.map((slot) => unpack(slot ?? "")[RECORD_SERIAL] ?? 0);
      return serials.some(Boolean) ? serials.indexOf(Math.max(...serials)) : undefined;
    },
    isSealed: (frame) => frame.length !== plan.fleet.frameBytes,
  };
}
