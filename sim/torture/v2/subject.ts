/** Version 2 under torture. */
import { isLossToRounding } from "../../../grade/sites/idle.ts";
import { makePlan } from "../../../plan/make-plan.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { Scenario } from "../../../scenario/scenario.ts";
import { runClocked } from "../../clocked/run.ts";
import { targetsOf } from "../../clocked/targets.ts";
import { Fleet } from "../../clocked/v2/fleet.ts";
import type { Subject } from "../subject.ts";
import { adapt } from "./random-fleet.ts";

function planOf(scenario: Scenario): Plan {
  return makePlan({ scenario, locate: (path) => path.join("."), warnings: [] });
}

export function version2(): Subject {
  return {
    rareStates: [],
    adapt,
    targetsOf: (scenario) => targetsOf(planOf(scenario)),
    run(scenario) {
      const fleet = new Fleet(planOf(scenario));
      const { failures: all, traffic, status } = runClocked(fleet, {});
      const failures = all.filter((failure) => !isLossToRounding(failure));
      const outcome = { marks: fleet.marks, messages: traffic.messages, reached: [] };
      if (fleet.lostRecords > 1 && fleet.isStranded()) return { ...outcome, failures: fleet.breaches };
      if (status === "settled" && !fleet.helpNeeded() && !fleet.holdsAllParts())
        failures.push("At rest, the holdings are not the whole.");
      return { ...outcome, failures };
    },
  };
}
