import type { Agent } from "../state.ts";
import { leastOver } from "../time.ts";
import { deviceSetpoint } from "./device-steps.ts";
import { holding, usableUnits, worthUnder } from "./holding.ts";

/**
 * A setpoint falls at once, but rises only to the least that the board could use in the last `followMs`. So whatever
 * any device still draws, its board could use `followMs` ago, and those amounts added up to at most the total.
 */
export function updateSetpoint(agent: Agent): void {
  const settings = agent.settings;
  const mayUse = agent.recorded && (!settings.hasMembership || (agent.confirmed && !agent.standing));
  const parts = mayUse ? holding(agent) : 0;
  let units = usableUnits(settings.lowestUnits, parts, worthUnder(agent, agent.limitUnits), settings.count);
  // The total before a drop only lets a device go on. A board may hear of a drop long after it is in force.
  if (settings.isSite && units > agent.setpointUnits) {
    const worth = worthUnder(agent, -agent.limitWindow[agent.limitWindow.length - 2]);
    units = Math.max(agent.setpointUnits, usableUnits(settings.lowestUnits, parts, worth, settings.count));
  }
  if (settings.followMs) units = leastOver(agent, agent.usableWindow, units, settings.followMs);
  if (settings.isSite) units = Math.min(units, agent.grantedUnits);
  units = deviceSetpoint(Math.min(units, agent.local[2]), settings.stepUnits, settings.onUnits);
  if (units === agent.setpointUnits) return;
  // A stop for want of parts is a stop too, and a rest follows it.
  if (settings.isSite && settings.onUnits && !units && agent.setpointUnits) {
    agent.grantedUnits = 0;
    agent.reviewMs = 0;
    agent.wakeMs = 0;
  }
  agent.setpointUnits = units;
  agent.unreported = true;
  if (settings.followMs) agent.changedMs = Math.min(agent.changedMs, agent.nowMs);
  agent.port.applySetpoint(units);
}
