/** Version 2's agent, as a host drives it. */
import { tick } from "../../firmware/agent.ts";
import { giveLife, startAgent } from "../../firmware/boot.ts";
import { receiveCommand, receiveFrame, receiveReading } from "../../firmware/receive.ts";
import type { Port } from "../../firmware/state.ts";
import { seal } from "../../firmware/wire/seal.ts";
import { settingsOf } from "../../plan/agent-settings.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import type { Plan } from "../../plan/plan.ts";
import { CRC } from "../../protocol/checksum.ts";
import { connectionOf, meterTopicsOf } from "../../protocol/connection.ts";
import { topicsOf } from "../../protocol/topics.ts";
import type { Machine } from "./host.ts";
import { readSlots, writeSlot } from "./record-files.ts";

/** Far more than a status with every fact of the largest fleet. */
const MOST_BYTES = 2 ** 20;

export function machineOf(
  plan: Plan,
  index: number,
  folder: string,
  applySetpoint: Port["applySetpoint"],
): Machine {
  const settings = settingsOf(plan, index);
  const topics = topicsOf(plan);
  const meterTopics = meterTopicsOf(plan);
  /** The place of the link that each topic belongs to. */
  const places = new Map<string, number>();
  for (const [place, neighbor] of settings.neighbors.entries()) {
    places.set(topics.broadcast(neighbor), place).set(topics.link(neighbor, index), place);
  }
  return {
    connection: connectionOf(plan, index),
    mostBytes: MOST_BYTES,
    boot(publish, life, bootMs) {
      const port: Port = {
        broadcast: (frame) => publish(topics.broadcast(index), frame, false),
        sendFrame: (place, frame) => publish(topics.link(index, settings.neighbors[place]), frame, false),
        sendReport: (fields) => publish(topics.report(index), seal(CRC, settings.planId, fields), true),
        storeRecord: (slot, record) => writeSlot(folder, slot, record),
        applySetpoint,
        checksum: CRC.checksum,
      };
      const agent = startAgent(settings, partsOf(plan, index), port, readSlots(folder), bootMs);
      giveLife(agent, life);
      return {
        wakeMs: () => agent.wakeMs,
        tick: (nowMs) => tick(agent, nowMs),
        deliver(topic, payload, retained, nowMs) {
          for (const [place, meterTopic] of meterTopics.entries()) {
            if (topic === meterTopic) receiveReading(agent, place, payload, retained, nowMs);
          }
          // A retained frame or command may be of any age.
          if (retained) return;
          const place = places.get(topic);
          if (place !== undefined) receiveFrame(agent, agent.links[place], payload, nowMs);
          else if (topic === topics.command(index)) receiveCommand(agent, payload, nowMs);
        },
        connected(nowMs) {
          agent.unreported = true;
          tick(agent, nowMs);
        },
      };
    },
  };
}
