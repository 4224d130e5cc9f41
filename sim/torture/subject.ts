/** All that the torture knows of a version. */
import type { Random } from "../../plan/numerics/random.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import type { Targets } from "../clocked/random-faults.ts";
import type { Mark } from "../history.ts";

export interface Outcome {
  /** The faults and changes, as they fell. */
  marks: Mark[];
  messages: number;
  /** The rare states that the run reached. */
  reached: string[];
  failures: string[];
}

export interface Subject {
  /** States that a long torture must reach, or it has not been where the bugs are. */
  rareStates: readonly string[];
  /** Gives a random fleet this version's own choices. */
  adapt(random: Random, scenario: Scenario): Scenario;
  targetsOf(scenario: Scenario): Targets;
  /** Runs a scenario to its end, and holds it to every promise. */
  run(scenario: Scenario): Outcome;
}
