/**
 * Version 2's agent, as a host drives it.
 *
 * A device's setpoint goes over the agent's own connection, and is the first thing said on each new one. So the
 * broker has passed a lower setpoint on before it passes on any frame that gives away what was freed, and before a
 * fleet without records can start on what an earlier run's devices still hold.
 */
import { tick } from "../../firmware/agent.ts";
import { giveLife, startAgent } from "../../firmware/boot.ts";
import { setLocal } from "../../firmware/changes.ts";
import { updateSetpoint } from "../../firmware/ledger/setpoint.ts";
import { receiveCommand, receiveFrame, receiveReading } from "../../firmware/receive.ts";
import type { Agent, Port } from "../../firmware/state.ts";
import { seal } from "../../firmware/wire/seal.ts";
import { settingsOf } from "../../plan/agent-settings.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import type { Plan } from "../../plan/plan.ts";
import { CRC } from "../../protocol/checksum.ts";
import { connectionOf, meterTopicsOf } from "../../protocol/connection.ts";
import { topicsOf } from "../../protocol/topics.ts";
import { Device } from "./device/device.ts";
import type { Message } from "./device/output.ts";
import type { AgentOptions, Machine, Program } from "./host.ts";
import { readSlots, writeSlot } from "./record-files.ts";
import type { Publish } from "./uplink.ts";

/** Far more than a status with every fact of the largest fleet. */
const MOST_BYTES = 2 ** 20;

function takeDemand(agent: Agent, { demandUnits }: Device, nowMs: number): void {
  const [, minUnits, , ...costTerms] = agent.local;
  agent.nowMs = nowMs;
  setLocal(agent, [minUnits, Math.max(minUnits, demandUnits), ...costTerms]);
  agent.wakeMs = 0;
}

export function machineOf(plan: Plan, index: number, options: AgentOptions): Machine {
  const settings = settingsOf(plan, index);
  const topics = topicsOf(plan);
  const meterTopics = meterTopicsOf(plan);
  const device = new Device(plan, index, (message) => options.onWarning?.(message));
  const { demand } = device.agent;
  /** The place of the link that each topic belongs to. */
  const places = new Map<string, number>();
  for (const [place, neighbor] of settings.neighbors.entries()) {
    places.set(topics.broadcast(neighbor), place).set(topics.link(neighbor, index), place);
  }

  function boot(publish: Publish, life: number, bootMs: number): Program {
    const say = ({ topic, payload }: Message): void =>
      publish(topic, Buffer.from(payload).toString("latin1"), false);
    const port: Port = {
      broadcast: (frame) => publish(topics.broadcast(index), frame, false),
      sendFrame: (place, frame) => publish(topics.link(index, settings.neighbors[place]), frame, false),
      sendReport: (fields) => publish(topics.report(index), seal(CRC, settings.planId, fields), true),
      storeRecord: (slot, record) => writeSlot(options.folder, slot, record),
      // The record's max is what the device took in an earlier life, so nothing is said until that is put right.
      applySetpoint: () => {},
      checksum: CRC.checksum,
    };
    const agent = startAgent(settings, partsOf(plan, index), port, readSlots(options.folder), bootMs);
    if (demand) takeDemand(agent, device, bootMs);
    updateSetpoint(agent);
    port.applySetpoint = (units) => {
      device.take(units);
      device.send(say, agent.nowMs);
      options.onSetpoint?.(units);
    };
    port.applySetpoint(agent.setpointUnits);
    giveLife(agent, life);
    return {
      wakeMs: () => Math.min(agent.wakeMs, device.resendAtMs),
      tick(nowMs) {
        tick(agent, nowMs);
        if (nowMs >= device.resendAtMs) device.send(say, nowMs);
      },
      deliver(topic, payload, retained, nowMs) {
        for (const [place, meterTopic] of meterTopics.entries()) {
          if (topic === meterTopic) receiveReading(agent, place, payload, retained, nowMs);
        }
        if (device.hear(topic, payload)) takeDemand(agent, device, nowMs);
        // A retained frame or command may be of any age.
        if (retained) return;
        const place = places.get(topic);
        if (place !== undefined) receiveFrame(agent, agent.links[place], payload, nowMs);
        else if (topic === topics.command(index)) receiveCommand(agent, payload, nowMs);
      },
      connected(nowMs) {
        device.send(say, nowMs);
        agent.unreported = true;
        tick(agent, nowMs);
      },
    };
  }

  const connection = connectionOf(plan, index);
  const filters = [...new Set(connection.filters.concat(demand?.topic ?? []))];
  return { connection: { ...connection, filters }, mostBytes: MOST_BYTES, lastWord: device.lastWord, boot };
}
