/** A board with several resources, in a Node process. */

import { deliverToBoard } from "../../../firmware/espruino/v1/resources-messages.ts";
import { REPORT_LEAF } from "../../../firmware/espruino/wiring.ts";
import {
  type Board,
  type BoardPort,
  startResourcesBoard,
  tickBoard,
} from "../../../firmware/resources/board.ts";
import { pack } from "../../../firmware/wire/packing.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import { type ResourcesPlan, resourceSettingsOf } from "../../../plan/resources/plan.ts";
import { resourcesWiringOf } from "../../build/wiring.ts";
import { type HostOptions, host, type NodeAgent } from "../host.ts";
import { readSlot, writeSlot } from "../record-files.ts";
import { machineOn } from "./machine.ts";

export function startNodeResources(
  plan: ResourcesPlan,
  index: number,
  options: HostOptions & { onSetpoints: (setpointUnits: number[]) => void },
): Promise<NodeAgent> {
  const parts = partsOf(plan.resources[0], index);
  const machine = machineOn<Board>(resourcesWiringOf(plan, index), {
    boot(publish, life, nowMs) {
      const port: BoardPort = {
        sendFrame: (resource, neighbor, frame) => publish(`${neighbor}/${resource}`, frame, false),
        sendReport: (resource, fields) => publish(`${REPORT_LEAF}/${resource}`, pack(fields), true),
        storeRecord: (slot, record) => writeSlot(options.folder, slot, record),
        readRecord: (slot) => readSlot(options.folder, slot),
        applySetpoints: options.onSetpoints,
      };
      return startResourcesBoard(
        plan.boards[index].terms,
        resourceSettingsOf(plan, index),
        parts,
        port,
        life,
        nowMs,
      );
    },
    tick: tickBoard,
    deliver: deliverToBoard,
    agentsOf: (board) => board.agents,
  });
  return host(options, machine);
}
