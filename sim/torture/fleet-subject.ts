/** How a fleet of either version is tortured. */

import { AIM } from "../../grade/accuracy-failures.ts";
import { isShortOfMins } from "../../grade/grade-changed.ts";
import type { Result } from "../../grade/result.ts";
import { isLossToRounding } from "../../grade/sites/idle.ts";
import type { Plan } from "../../plan/plan.ts";
import type { Program } from "../clocked/firmware.ts";
import type { PlannedFleet, RoundReport } from "../clocked/fleet.ts";
import { MOST_REPLAY_MS } from "../clocked/network.ts";
import { NOT_TAKEN } from "../clocked/operator.ts";
import { runClocked } from "../clocked/run.ts";
import { targetsOf } from "../clocked/targets.ts";
import { planOf } from "./plan-of.ts";
import { RareStates, type States } from "./rare-states.ts";
import type { Subject } from "./subject.ts";

export interface Version<Fleet, Report> extends Pick<Subject, "adapt"> {
  states: States<Fleet, Report>;
  fleetOf(plan: Plan): Fleet;
  /** Begins to watch a fleet that has settled. What it returns tells what the fleet has since done wrong. */
  watchRest(fleet: Fleet): () => string | undefined;
}

/** Far more than any sound run takes. Without it, a fleet that starts its rounds again for ever would run for hours. */
const MOST_ROUNDS = 100_000;

export const NOISE = "The fleet settled, but did not stay silent.";

/** Counts frames in place of their bytes, which take a tenth of a run's time and break no promise. */
function countFrames({ watchers, traffic }: PlannedFleet): () => number {
  let frames = 0;
  watchers[watchers.indexOf(traffic)] = { onFrame: () => frames++ };
  return () => frames;
}

function brokenPromises(fleet: PlannedFleet, result: Result): string[] {
  const { plan, breaches } = fleet;
  const { status, failures, warnings, maxSumError } = result;
  const stuck = fleet.mayNeedHelp() ? [] : warnings.filter((warning) => warning.endsWith(NOT_TAKEN));
  // With a flat cost, the paper's law has no ε, and promises only to settle.
  const hasNoBound = plan.epsilon === null && !plan.proximal && !plan.site;
  if (hasNoBound && status === "settled" && !Number(maxSumError)) return [...breaches, ...stuck];
  // The aim holds for the states that the planner was told of. Faults and refusals lead to others, where ε is promised.
  const isOffAim = (failure: string): boolean => result.epsilon !== null && failure.includes(AIM);
  const isExcused = (failure: string): boolean =>
    isLossToRounding(failure) || isShortOfMins(failure) || isOffAim(failure);
  return [...failures.filter((failure) => !isExcused(failure)), ...stuck];
}

export function subjectFrom<Fleet extends PlannedFleet<Program, Report>, Report extends RoundReport>({
  states,
  adapt,
  fleetOf,
  watchRest,
}: Version<Fleet, Report>): Subject {
  function checkRest(fleet: Fleet): string[] {
    const { heartbeatMs, timeoutMs, storeMs } = fleet.plan.fleet;
    // Frames already lost may still time a link out, and replays may still come.
    [fleet.network.loss, fleet.network.duplicate] = [0, 0];
    fleet.runFor(MOST_REPLAY_MS + timeoutMs);
    for (let tries = 0; tries < 1000 && !fleet.isSettled(); tries++) fleet.runFor(storeMs);
    const flawOf = watchRest(fleet);
    fleet.runFor(2 * heartbeatMs);
    const flaw = flawOf();
    return flaw ? [...fleet.breaches, flaw] : fleet.breaches;
  }

  return {
    rareStates: Object.keys(states),
    adapt,
    targetsOf: (scenario) => targetsOf(planOf(scenario)),
    run(scenario) {
      const fleet = fleetOf(planOf(scenario));
      const rare = new RareStates(fleet, states);
      fleet.watchers.push(rare);
      const frames = countFrames(fleet);
      const failures = brokenPromises(fleet, runClocked(fleet, { rounds: MOST_ROUNDS }));
      const outcome = { marks: fleet.marks, messages: frames(), reached: rare.reached };
      // A fleet that waits for an operator must say so, and still be safe.
      if (fleet.mayNeedHelp() && fleet.isStranded()) return { ...outcome, failures: fleet.breaches };
      return { ...outcome, failures: failures.length > 0 ? failures : checkRest(fleet) };
    },
  };
}
