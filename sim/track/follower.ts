/** Measures how far a run's setpoints are from an optimum that moves. It sees nothing but setpoints. */
import { distance } from "../../grade/grade.ts";
import { type Optimum, statedOptimumOf } from "../../grade/optimum.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { costAt, type Problem } from "../../plan/problem/problem.ts";

/** The time from one change to the next. */
export interface Period {
  fromMs: number;
  problem: Problem;
  optimum: Optimum;
}

/** How a period ended. */
export interface Reached {
  setpoints: Float64Array;
  error: number;
  costGap: number;
  /** From the change to the last setpoint that followed. */
  lagMs: number;
}

export function periodsOf(plan: Plan): Period[] {
  const { agents, events = [] } = plan.scenario;
  const indices = new Map(agents.map(({ id }, i) => [id, i]));
  const starts = [{ fromMs: 0, problem: structuredClone(plan.problem) }];
  for (const { atMs, agent, total, cost, min, max } of events.toSorted(
    (one, other) => one.atMs - other.atMs,
  )) {
    const last = starts[starts.length - 1];
    if (atMs > last.fromMs) starts.push({ fromMs: atMs, problem: structuredClone(last.problem) });
    const { problem } = starts[starts.length - 1];
    const i = indices.get(agent ?? "") ?? -1;
    if (total !== undefined) problem.total = Number(total);
    if (cost) problem.costs[i] = cost;
    if (min !== undefined) problem.lower[i] = Number(min);
    if (max !== undefined) problem.upper[i] = Number(max);
  }
  return starts.map((start) => ({ ...start, optimum: statedOptimumOf(plan, start.problem) }));
}

export class Follower {
  private readonly reached: Reached[] = [];
  /** The error times the milliseconds for which it stood. */
  private area = 0;
  private atMs = 0;
  private movedMs = 0;

  constructor(
    private readonly periods: Period[],
    private readonly setpoints: Float64Array,
  ) {}

  onSetpoint(ms: number, index: number, amount: number): void {
    this.advance(ms);
    this.setpoints[index] = amount;
    this.movedMs = ms;
  }

  end(ms: number): { reached: Reached[]; meanError: number } {
    this.advance(Math.max(ms, this.periods[this.periods.length - 1].fromMs));
    this.close();
    const meanError = this.atMs > 0 ? this.area / this.atMs : sum(this.reached.map(({ error }) => error));
    return { reached: this.reached, meanError };
  }

  private error(): number {
    return distance(this.setpoints, this.periods[this.reached.length].optimum);
  }

  private advance(ms: number): void {
    for (;;) {
      const nextMs = this.periods[this.reached.length + 1]?.fromMs ?? Infinity;
      const untilMs = Math.min(ms, nextMs);
      if (untilMs > this.atMs) this.area += this.error() * (untilMs - this.atMs);
      this.atMs = untilMs;
      if (ms < nextMs) return;
      this.close();
    }
  }

  private close(): void {
    const { fromMs, problem, optimum } = this.periods[this.reached.length];
    this.reached.push({
      setpoints: this.setpoints.slice(),
      error: this.error(),
      costGap: costAt(problem, this.setpoints) - optimum.cost,
      lagMs: Math.max(0, this.movedMs - fromMs),
    });
  }
}
