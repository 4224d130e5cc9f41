/** From MQTT messages to calls on the agent, for boards and servers alike. The topics are protocol/v1/topics.ts's. */
import { command, receiveCommand, receiveFrame } from "../../v1/agent.ts";
import { SET_TOTAL } from "../../v1/ledger/commands.ts";
import type { Agent } from "../../v1/state.ts";
import { type Bytes, unpack } from "../../wire/packing.ts";
import { IS_KEEPER, WITH_USER_CODE } from "../features.ts";
import { MIN_LEAF, type Wiring } from "../wiring.ts";
import { readMinRequest } from "./min-requests.ts";
import { parseUnits } from "./plain-total.ts";

/** A retained message may be of any age. Only a total is still true then: the latest word counts. */
export function deliver(
  agent: Agent,
  wiring: Wiring,
  topic: string,
  payload: Bytes,
  retained: boolean | number,
  nowMs: number,
): void {
  // sumkeep/NAME/PLAN/FROM/TO, or sumkeep/NAME/total.
  const from = topic.split("/")[3];
  if (IS_KEEPER && from === undefined) {
    const units = parseUnits(payload, wiring.decimals);
    if (units !== undefined) command(agent, [SET_TOTAL, 0, units], nowMs);
  } else if (!retained) {
    const place = agent.settings.neighbors.indexOf(+from);
    if (IS_KEEPER && WITH_USER_CODE && topic.split("/")[4] === MIN_LEAF) {
      if (+from >= 0) readMinRequest(agent, +from, unpack(payload), nowMs);
    } else if (from === "set") receiveCommand(agent, payload, nowMs);
    else if (place >= 0) receiveFrame(agent, place, payload, nowMs);
  }
}
