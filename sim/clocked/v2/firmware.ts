/** Version 2's agent, as a program of the simulated world. */
import { tick } from "../../../firmware/v2/agent.ts";
import { giveLife, startAgent } from "../../../firmware/v2/boot.ts";
import { receiveFrame } from "../../../firmware/v2/receive.ts";
import type { Agent, Port } from "../../../firmware/v2/state.ts";
import { unseal } from "../../../firmware/v2/wire/seal.ts";
import type { Bytes } from "../../../firmware/wire/packing.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import type { Plan } from "../../../plan/plan.ts";
import { settingsOf } from "../../../plan/v2/agent-settings.ts";
import { ledgerPlanOf } from "../../../plan/v2/ledger-plan.ts";
import { type AgentReport, readReport } from "../../../protocol/v2/agent-report.ts";
import { CRC } from "../../../protocol/v2/checksum.ts";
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

/** With a `reportMs` of 0, the checkers see every state. */
export function firmwareOf(plan: Plan, reportMs: number): Firmware<AgentProgram, AgentReport> {
  const ledger = ledgerPlanOf(plan);
  const settings = ledger.agents.map((_, i) => ({ ...settingsOf(plan, i), reportMs }));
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
