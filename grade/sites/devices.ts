/** What each device can take where a run ended, in units. */
import { RANK, RESTING } from "../../firmware/sites/offer.ts";
import type { Plan } from "../../plan/plan.ts";
import { type Cost, DEFAULTS } from "../../scenario/scenario.ts";
import type { Ending } from "../ending.ts";

export interface Device {
  index: number;
  id: string;
  cost: Cost;
  priority: number;
  setpoint: number;
  /** It takes `min`, or any whole number of steps from `on` to `max`. Unless it can be off, `on` is `min`. */
  min: number;
  on: number;
  max: number;
  step: number;
  /** While it rests, its max counts as its min, and this much may be kept for it. */
  restingUnits: number;
}

export function devicesAt(plan: Plan, { problem, setpointUnits, offers }: Ending): Device[] {
  return plan.scenario.agents.map(({ id, priority = DEFAULTS.priority }, index) => {
    const step = plan.stepUnits[index];
    const unitsOf = (now: number, planned: number, plannedUnits: number): number =>
      now === planned ? plannedUnits : Math.round(now / plan.scale.unit);
    const lower = unitsOf(problem.lower[index], plan.problem.lower[index], plan.minUnits[index]);
    const upper = unitsOf(problem.upper[index], plan.problem.upper[index], plan.maxUnits[index]);
    const on = Math.ceil(Math.max(lower, plan.onUnits[index] || lower) / step) * step;
    const min = plan.onUnits[index] && lower <= 0 ? 0 : on;
    const max = Math.floor(upper / step) * step;
    const isResting = min < on && offers?.[index]?.[RANK] === RESTING;
    const limits = isResting || max < on ? { min, on: min, max: min } : { min, on, max };
    const [cost, setpoint] = [problem.costs[index], setpointUnits[index]];
    return { index, id, cost, priority, setpoint, ...limits, step, restingUnits: isResting ? on : 0 };
  });
}

export function isOff({ setpoint, on }: Device): boolean {
  return setpoint < on;
}

/** The devices of one priority, and the most that they may take in all, mins included. */
export interface Level {
  devices: Device[];
  room: number;
}

/** Highest priority first. Each level has what the setpoints of those above and the mins of those below leave. */
export function levelsOf(devices: Device[], totalUnits: number): Level[] {
  const priorities = [...new Set(devices.map(({ priority }) => priority))].sort((one, other) => other - one);
  return priorities.map((level) => ({
    devices: devices.filter(({ priority }) => priority === level),
    room: devices.reduce(
      (rest, { priority, setpoint, min }) =>
        rest - (priority > level ? setpoint : priority < level ? min : 0),
      totalUnits,
    ),
  }));
}
