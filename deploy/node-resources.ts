/** A board with several resources, in a Node process. */
import { pack } from "../firmware/packing.ts";
import { deliverToBoard } from "../firmware/port/vector-messages.ts";
import { REPORT_LEAF } from "../firmware/port/wiring.ts";
import { type Board, type BoardPort, startVectorBoard, tickBoard } from "../firmware/vector/board.ts";
import { partsOf } from "../plan/parts.ts";
import { resourceSettingsOf, type VectorPlan } from "../plan/vector/plan.ts";
import { type HostOptions, host, type NodeAgent } from "./node-agent.ts";
import { readSlot, writeSlot } from "./record-files.ts";
import { vectorWiringOf } from "./wiring.ts";

export function startNodeResources(
  plan: VectorPlan,
  index: number,
  options: HostOptions & { onSetpoints: (setpointUnits: number[]) => void },
): Promise<NodeAgent> {
  const parts = partsOf(plan.resources[0], index);
  return host<Board>(options, {
    wiring: vectorWiringOf(plan, index),
    boot(publish, life, nowMs) {
      const port: BoardPort = {
        sendFrame: (resource, neighbor, frame) => publish(`${neighbor}/${resource}`, frame, false),
        sendReport: (resource, fields) => publish(`${REPORT_LEAF}/${resource}`, pack(fields), true),
        storeRecord: (slot, record) => writeSlot(options.folder, slot, record),
        readRecord: (slot) => readSlot(options.folder, slot),
        applySetpoints: options.onSetpoints,
      };
      return startVectorBoard(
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
}
