import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Plan } from "../../plan/plan.ts";

const LEAST_AGENTS = 250_000;

/** Each stage of a very large run leaves hundreds of megabytes that the engine is in no hurry to collect. */
export function collectIfLarge(plan: Plan): void {
  if (plan.startUnits.length < LEAST_AGENTS) return;
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
