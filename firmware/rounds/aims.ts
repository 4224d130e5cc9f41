/** Brings what the rounds or a site work toward up to date with the total, the local settings and the links. */

import { worthUnder } from "../ledger/holding.ts";
import { COST, MAX, MIN, SHARE, TOTAL } from "../optimizer/layout.ts";
import { restartLink } from "../optimizer/optimizer.ts";
import type { Agent } from "../state.ts";

/** An agent's share before any transfer. Rounding the running sum makes all of them add up to the total exactly. */
export function startUnits(lowestUnits: number, partsBefore: number, parts: number, worth: number): number {
  return (
    lowestUnits + Math.floor((partsBefore + parts) * worth + 1 / 2) - Math.floor(partsBefore * worth + 1 / 2)
  );
}

/** How far above its min a device with steps aims. Aims that the total cannot meet would keep the fleet from resting. */
export function marginWithin(marginUnits: number, roomUnits: number, count: number): number {
  return Math.max(0, Math.min(marginUnits, Math.floor(roomUnits / count)));
}

export function refreshAims(agent: Agent): void {
  const settings = agent.settings;
  agent.wakeMs = 0;
  agent.unreported = true;
  if (settings.isSite) {
    agent.reviewMs = 0;
    return;
  }
  const optimizer = agent.optimizer;
  const row = optimizer.agentRows;
  const worth = worthUnder(agent, agent.totalUnits);
  const isIdle = settings.hasMembership && agent.standing;
  const minUnits = isIdle ? settings.lowestUnits : agent.local[1];
  const raisedUnits = minUnits - settings.lowestUnits;
  let shareUnits = startUnits(settings.lowestUnits, settings.partsBefore, settings.startParts, worth);
  for (const link of agent.links) {
    // The others can share out only what they really hold.
    if (!link.live) restartLink(optimizer, 0, link.at, Math.floor((link.credited - link.paid) * worth));
    shareUnits += optimizer.linkRows[link.at + TOTAL];
  }
  row[SHARE] = shareUnits;
  // A share rests only near its limit, so to win a raised min in full, it must aim above that.
  row[MIN] =
    minUnits +
    (raisedUnits
      ? settings.slackUnits
      : settings.marginUnits &&
        marginWithin(settings.marginUnits, agent.totalUnits - settings.lowestSumUnits, settings.count));
  row[MAX] = Math.max(row[MIN], (isIdle ? minUnits : agent.local[2]) + settings.marginUnits);
  row.set(agent.local.slice(3), COST);
  agent.keptParts = raisedUnits && Math.ceil(raisedUnits / worth);
  optimizer.moving = true;
}
