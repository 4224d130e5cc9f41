/** Version 2's agent, as a program of the simulated world. */

import { tick } from "../../../firmware/agent.ts";
import { giveLife, startAgent } from "../../../firmware/boot.ts";
import { receiveFrame } from "../../../firmware/receive.ts";
import type { Settings } from "../../../firmware/settings.ts";
import type { Agent, Port } from "../../../firmware/state.ts";
import type { Bytes } from "../../../firmware/wire/packing.ts";
import { unseal } from "../../../firmware/wire/seal.ts";
import { settingsOf } from "../../../plan/agent-settings.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import { ledgerPlanOf } from "../../../plan/ledger-plan.ts";
import type { Plan } from "../../../plan/plan.ts";
import { type AgentReport, readReport } from "../../../protocol/agent-report.ts";
import { CRC } from "../../../protocol/checksum.ts";
import type { Firmware, Program } from "../firmware.ts";

export class AgentProgram implements Program {
  constructor(readonly agent: Agent) {}

  get wakeMs(): number {
    return this.agent.wakeMs;
  }

  tick(nowMs: number): void {
    tick(this.agent, nowMs);
  }

  receive(from: number, frame: Bytes, nowMs: number): void {
    const { agent } = this;
    receiveFrame(agent, agent.links[agent.settings.neighbors.indexOf(from)], frame, nowMs);
  }
}

/** `changed` replaces settings of every agent. */
export function firmwareOf(plan: Plan, changed: Partial<Settings>): Firmware<AgentProgram, AgentReport> {
  const ledger = ledgerPlanOf(plan);
  const settings = ledger.agents.map((_, i) => ({ ...settingsOf(plan, i), ...changed }));
  return {
    boot(index, hardware, slots, life, nowMs) {
      const { neighbors } = settings[index];
      const receivers = neighbors.map((neighbor) => [neighbor]);
      const port: Port = {
        broadcast: (frame) => hardware.send(neighbors, frame),
        sendFrame: (place, frame) => hardware.send(receivers[place], frame),
        storeRecord: hardware.store,
        applySetpoint: hardware.setSetpoint,
        sendReport: (fields) => hardware.report(readReport(ledger, index, fields) as AgentReport),
        checksum: CRC.checksum,
      };
      const agent = startAgent(settings[index], partsOf(plan, index), port, slots, nowMs);
      giveLife(agent, life);
      return new AgentProgram(agent);
    },
    newestSlot(slots) {
      const slot = slots.findIndex((record) => unseal(CRC, ledger.planId, record ?? ""));
      return slot < 0 ? undefined : slot;
    },
    isSealed: (frame) => frame.length !== plan.fleet.frameBytes,
  };
}
