/** What an agent tells whoever watches. No agent reads a report, so the fleet needs no watcher. */
import { MULTIPLIER, SHARE, SYMBOL, TOTAL } from "../../optimizer/layout.ts";
import { FORMAT } from "../../wire/packing.ts";
import type { Agent } from "../state.ts";

// The agent's flags.
export const AT_REST = 1;
export const UNSAVED = 2;
export const IS_CONFIRMED = 4;
export const HAS_SETPOINT = 8;

// A link's flags.
export const JOINED = 1;
export const DROPPED = 2;

export function sendReport(agent: Agent): void {
  const optimizer = agent.optimizer;
  const row = optimizer.agentRows;
  const fields = [
    FORMAT,
    agent.settings.planId,
    agent.life,
    ++agent.reports,
    (optimizer.moving || agent.code >= 0 ? 0 : AT_REST) +
      (agent.unsaved ? UNSAVED : 0) +
      (agent.confirmed ? IS_CONFIRMED : 0) +
      (agent.setpointUnits === undefined ? 0 : HAS_SETPOINT),
    agent.serial,
    agent.depth,
    agent.epoch,
    agent.round,
    row[SHARE],
    agent.setpointUnits || 0,
    row[SYMBOL],
    row[MULTIPLIER],
    optimizer.clips,
    agent.floorUnits,
    agent.spareUnits,
    agent.refusal,
  ];
  for (const link of agent.links) {
    const flags = (link.joined ? JOINED : 0) + (link.dropped ? DROPPED : 0);
    fields.push(
      link.peerLife,
      flags,
      link.sequence,
      optimizer.linkRows[link.at + TOTAL],
      link.paid,
      link.credited,
    );
  }
  // A copy of the whole list would be a board's peak in memory.
  for (const field of agent.local.concat(agent.terms)) fields.push(field);
  agent.unreported = false;
  agent.reportedMs = agent.nowMs;
  agent.port.sendReport(fields);
}
