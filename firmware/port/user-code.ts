/** Between the user's numbers and the agent's integers. A program holds this file only with user code. */
import { setLocal } from "../agent.ts";
import { LEVEL } from "../layout.ts";
import { FORMAT, pack } from "../packing.ts";
import type { Agent } from "../state.ts";
import { createAlarm } from "./alarm.ts";
import type { Publish } from "./client.ts";
import type { Device, StraightCost } from "./device.ts";
import { type BoardWiring, MIN_LEAF } from "./wiring.ts";

/** Runs a step of the agent, and sets the timer for its next. */
export type Run = (step: (nowMs: number) => void) => void;

/** Rounds down, but not where a float falls just short: 0.29 is 28.999… hundredths. */
function toUnits(wiring: BoardWiring, amount: number): number {
  return Math.floor((amount * wiring.unitsPer) / wiring.perAmount + 1 / 1024);
}

export function toAmount(wiring: BoardWiring, units: number): number {
  return (units * wiring.perAmount) / wiring.unitsPer;
}

/** The terms of costs/quadratic.ts, or undefined. NaN fails every comparison, so a missing field is refused. */
function costTermsOf(agent: Agent, wiring: BoardWiring, cost: StraightCost): number[] | undefined {
  const settings = agent.settings;
  const fields = cost as Record<string, number>;
  const slope = fields.capacity || 2 * fields.a;
  const intercept = fields.capacity ? -fields.workload - fields.occupied : fields.b;
  const gradientAt = (units: number): number =>
    ((slope * toAmount(wiring, units) + intercept - wiring.center) / wiring.q) * LEVEL;
  const rise = Math.floor(((toAmount(wiring, slope) * LEVEL) / wiring.q) * wiring.slopeRun + 1 / 2);
  const edge = settings.top * LEVEL;
  if (
    slope >= 0 &&
    rise <= wiring.mostRise &&
    gradientAt(settings.lowestUnits) <= edge &&
    gradientAt(settings.maxUnits) >= -edge
  ) {
    return [settings.startUnits, Math.floor(gradientAt(settings.startUnits) + 1 / 2), rise, wiring.slopeRun];
  }
  return undefined;
}

export function createDevice(agent: Agent, wiring: BoardWiring, run: Run, publish: Publish): Device {
  const settings = agent.settings;
  const askLater = createAlarm();

  /** Replaces part of [max, ...cost terms]. */
  function change(at: number, values: number[]): boolean {
    run((nowMs: number) =>
      setLocal(
        agent,
        agent.local.slice(1, 1 + at).concat(values, agent.local.slice(1 + at + values.length)),
        nowMs,
      ),
    );
    return true;
  }

  function askForMin(units: number): void {
    const granted = units === agent.minUnits;
    if (!granted) publish(MIN_LEAF, pack([FORMAT, settings.planId, units - settings.minUnits]), 0);
    // Even a granted min is watched: an earlier request may still be under way.
    askLater(granted ? settings.heartbeatMs : settings.storeMs, () => askForMin(units));
  }

  return {
    id: wiring.agentId,
    min: (): number => toAmount(wiring, agent.minUnits),
    setMax(max: number): boolean {
      const units = toUnits(wiring, max);
      return (
        typeof max === "number" && units >= agent.minUnits && units <= settings.maxUnits && change(0, [units])
      );
    },
    setMin(min: number): boolean {
      const units = 0 - toUnits(wiring, -min);
      const fits = typeof min === "number" && units >= settings.lowestUnits && units <= agent.local[1];
      if (fits) askForMin(units);
      return fits;
    },
    setCost(cost: StraightCost): boolean {
      const terms = costTermsOf(agent, wiring, cost);
      return !!terms && change(1, terms);
    },
  };
}
