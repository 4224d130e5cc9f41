/** What an agent tells whoever watches. No agent reads a report, so the fleet needs no watcher. */

import { storedFacts } from "../facts.ts";
import { MULTIPLIER, SHARE, SYMBOL, TOTAL } from "../optimizer/layout.ts";
import type { FleetSettings } from "../settings.ts";
import { RANK } from "../sites/offer.ts";
import type { Agent, Link } from "../state.ts";

// The agent's flags.
export const AT_REST = 1;
export const UNSAVED = 2;
export const IS_CONFIRMED = 4;
export const HAS_RECORD = 8;

// A link's flags.
export const JOINED = 1;
export const KNOWN = 2;

/** Both ends of a link reduce their tokens to the same number below this, which names the session. */
const SESSIONS = 1000000;

/** How many times `reportMs` a busy agent leaves between its reports. */
const BUSY_GAPS = 8;

/**
 * News waits until the agent has been calm for a moment, since more is likely to come; but not for long. A site or a
 * meter must be answered within seconds, so there an audit is not kept waiting.
 */
export function newsDueMs(settings: FleetSettings, reportedMs: number, calmMs: number): number {
  const reportMs = settings.reportMs;
  if (settings.isSite || settings.hasMeter) return reportedMs + reportMs;
  return Math.min(Math.max(reportedMs, calmMs) + reportMs, reportedMs + BUSY_GAPS * reportMs);
}

/** The agent is at rest unless it has a round to run, an allocation to make, or a setpoint that is yet to rise. */
export function sendReport(agent: Agent, isBusy: boolean): void {
  const settings = agent.settings;
  const optimizer = agent.optimizer;
  const row = optimizer.agentRows;
  agent.unreported = false;
  agent.reportedMs = agent.nowMs;
  const fields = [
    agent.life,
    ++agent.reports,
    (isBusy ? 0 : AT_REST) +
      (agent.saveByMs ? 0 : UNSAVED) +
      (agent.confirmed ? IS_CONFIRMED : 0) +
      (agent.recorded ? HAS_RECORD : 0),
    agent.epoch,
    agent.round,
    agent.totalUnits,
    agent.limitUnits,
    agent.setpointUnits,
    settings.isSite
      ? [agent.grantedUnits, agent.offer[RANK]]
      : [row[SHARE], row[SYMBOL], row[MULTIPLIER], optimizer.clips],
    // Until it is changed, it is the plan's.
    agent.local[0] ? agent.local : [],
    storedFacts(agent),
    agent.links.map((link: Link) => [
      (link.joined ? JOINED : 0) + (link.known ? KNOWN : 0),
      (link.token + link.peerToken) % SESSIONS,
      link.generation,
      optimizer.linkRows[link.at + TOTAL],
      link.paid,
      link.credited,
    ]),
  ];
  if (settings.followMs) {
    // Until when the setpoint of the last report stood, by this board's clock. It tells what the device may still draw.
    fields.push(Math.floor(Math.min(agent.changedMs, agent.nowMs)));
    agent.changedMs = Infinity;
  }
  agent.port.sendReport(fields);
}
