/** Replays a scenario's changes at each bit budget, against the optimum of each moment. */
import { mapNameOf } from "../../plan/maps/table.ts";
import { largest, smallest, sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Amount } from "../../scenario/scenario.ts";
import { simulate } from "../run.ts";
import { Follower, type Period, periodsOf } from "./follower.ts";

/** An error is ‖setpoints − optimum‖₂. */
export interface Tracking {
  /** Over the whole time, the moves after each change included. */
  meanError: number;
  /** The worst of `errors`. */
  worstError: number;
  /** Of the costs at the ends of the periods, as a part of the optimal ones; null where those are 0. */
  costGap: number | null;
  /** At the end of each period. */
  errors: number[];
}

export interface Budget extends Tracking {
  /** Such as "8 bits", or "as planned" for the scenario as it is. */
  name: string;
  map: string;
  bits: number;
  q: number;
  /** The means for a period: the time until the last setpoint moved, and the bits per link and direction. */
  lagMs: number;
  bitsPerChange: number;
  safe: boolean;
  /** Those of `Track.watched`, at the end of each period. */
  setpoints: number[];
}

/** What `track --json` prints. */
export interface Track {
  agents: number;
  total: Amount;
  unit?: string;
  /** When each period begins. */
  timesMs: number[];
  /** The agent whose optimum moves most. */
  watched: { id: string; optima: number[] };
  budgets: Budget[];
  /** For comparison: the optimum's mean, held all the time. */
  fixed: Tracking;
  failures: string[];
  warnings: string[];
}

function trackingOf(periods: Period[], { reached, meanError }: ReturnType<Follower["end"]>): Tracking {
  const errors = reached.map(({ error }) => error);
  const size = sum(periods.map(({ optimum }) => Math.abs(optimum.cost)));
  const gap = sum(reached.map(({ costGap }) => Math.abs(costGap)));
  return { meanError, worstError: largest(errors), costGap: size > 0 ? gap / size : null, errors };
}

/** The plans are of one scenario, and differ in their bits. The last is as the planner would have it. */
export function track(plans: Plan[], onProgress?: (name: string, ms: number) => void): Track {
  const { agents, total, unit } = plans[0].scenario;
  const periods = periodsOf(plans[0]);
  const optima = agents.map((_, i) => periods.map(({ optimum }) => optimum.shares[i]));
  const moves = optima.map((shares) => largest(shares) - smallest(shares));
  const watched = Math.max(0, moves.indexOf(largest(moves)));
  const failures = periods.some(({ optimum }) => Number.isNaN(optimum.cost))
    ? ["The optimum could not be verified at every moment, so the errors are unknown."]
    : [];
  const notes: { name: string; text: string }[] = [];

  const budgets = plans.map((plan, at): Budget => {
    const name = at < plans.length - 1 ? `${plan.bits} bit${plan.bits === 1 ? "" : "s"}` : "as planned";
    const follower = new Follower(periods, plan.problem.lower.slice());
    const result = simulate(plan, {
      onSetpoint(ms, index, units) {
        follower.onSetpoint(ms, index, units * plan.scale.unit);
        onProgress?.(name, ms);
      },
    });
    const ended = follower.end(result.elapsedMs ?? 0);
    const { bits, q, safe = false } = result;
    failures.push(...result.failures.map((failure) => `${name}: ${failure}`));
    notes.push(...[...new Set(result.warnings)].map((text) => ({ name, text })));
    return {
      ...{ name, map: mapNameOf(plan), bits, q, safe, ...trackingOf(periods, ended) },
      lagMs: sum(ended.reached.map(({ lagMs }) => lagMs)) / periods.length,
      bitsPerChange: result.traffic.gradientBitsPerLink / periods.length,
      setpoints: ended.reached.map(({ setpoints }) => setpoints[watched]),
    };
  });

  const isOfAll = (text: string): boolean =>
    notes.filter((note) => note.text === text).length === plans.length;
  const means = Float64Array.from(optima, (shares) => sum(shares) / periods.length);
  return {
    agents: agents.length,
    total,
    unit,
    timesMs: periods.map(({ fromMs }) => fromMs),
    watched: { id: agents[watched].id, optima: optima[watched] },
    budgets,
    fixed: trackingOf(periods, new Follower(periods, means).end(0)),
    failures,
    warnings: [...new Set(notes.map(({ name, text }) => (isOfAll(text) ? text : `${name}: ${text}`)))],
  };
}
