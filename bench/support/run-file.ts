/** Runs the file that it is given, and prints what each part of that cost. */
import { makePlan } from "../../plan/make-plan.ts";
import { loadScenario } from "../../scenario/load.ts";
import { simulate } from "../../sim/run.ts";
import { median } from "../../sim/sweep/summary.ts";
import { cpuSeconds } from "./figures.ts";

/** Times are CPU seconds. */
export interface Costs {
  links: number;
  rounds: number;
  read: number;
  plan: number;
  /** The median round. */
  round: number;
  whole: number;
  peakBytes: number;
}

const start = cpuSeconds();
const loaded = await loadScenario(process.argv[2]);
const read = cpuSeconds();
const plan = makePlan(loaded);
const planned = cpuSeconds();
const marks: [round: number, seconds: number][] = [];
const result = simulate(plan, { onProgress: (round) => marks.push([round, cpuSeconds()]) });
if (result.failures.length > 0) throw new Error(result.failures[0]);

const costs: Costs = {
  links: plan.gains.length / 2,
  rounds: result.rounds,
  read: read - start,
  plan: planned - read,
  round: median(
    marks.slice(1).map(([round, seconds], at) => (seconds - marks[at][1]) / (round - marks[at][0])),
  ),
  whole: cpuSeconds() - start,
  peakBytes: process.resourceUsage().maxRSS * 1024,
};
console.log(JSON.stringify(costs));
