/** A run asks for its plan before its faults are drawn and after, and a shrinking for nearly every step. */
import { checkFaults } from "../../plan/events.ts";
import { makePlan } from "../../plan/make-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { splitFaults } from "../../scenario/faults.ts";
import type { LoadedScenario, Scenario } from "../../scenario/scenario.ts";

let last: { text: string; plan: Plan } | undefined;

/** Faults change nothing in a plan, so the last one serves again if only they differ. */
export function planOf(scenario: Scenario): Plan {
  const given: LoadedScenario = { scenario, locate: (path) => path.join("."), warnings: [] };
  const { loaded, faults } = splitFaults(given);
  const text = JSON.stringify(loaded.scenario);
  if (last?.text !== text) last = { text, plan: makePlan(loaded) };
  checkFaults(given, last.plan.graph);
  return { ...last.plan, faults };
}
