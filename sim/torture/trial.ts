/** One torture run. The seed decides the scenario, and the scenario decides the run. */
import { Random } from "../../plan/numerics/random.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { underFaults } from "./fault-schedule.ts";
import { randomScenario } from "./random-scenario.ts";
import type { Outcome, Subject } from "./subject.ts";

export interface Trial extends Outcome {
  seed: number;
  scenario: Scenario;
}

export function attempt(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    return { marks: [], messages: 0, reached: [], failures: [`It threw: ${(error as Error).stack}`] };
  }
}

export function runTrial(subject: Subject, seed: number): Trial {
  const random = new Random(seed);
  let scenario = subject.adapt(random, randomScenario(random));
  const outcome = attempt(() => {
    scenario = underFaults(random, scenario, subject.targetsOf);
    return subject.run(scenario);
  });
  return { seed, scenario, ...outcome };
}
