import { makePlan } from "../../../plan/make-plan.ts";
import { runClocked } from "../../../sim/clocked/run.ts";
import { runTrial } from "../../../sim/torture/trial.ts";
import { version2 } from "../../../sim/torture/v2/subject.ts";
import { jitter, watchSimulated } from "../simulated.ts";

/** The gateway hears nothing for 7 s in every 17, and then all of it at once. */
const stalling = (_board, nowMs) => Math.max(0, 7000 - (nowMs % 17_000));

/** One of the torture's runs, audited from reports that overtake each other or come in bursts. */
export function auditTrial(seed) {
  const trial = {};
  const run = (scenario) => {
    const plan = makePlan({ scenario, locate: String, warnings: [] });
    const watch = watchSimulated(plan, seed % 3 ? jitter(seed, plan.fleet.quietMs) : stalling);
    const { fleet } = watch;
    const { status } = runClocked(fleet, {});
    // Until just before a stall, and after the next heartbeat.
    if (status === "settled")
      watch.run(
        17_000 * Math.ceil((fleet.clock.nowMs + 2 * plan.fleet.heartbeatMs) / 17_000) -
          500 -
          fleet.clock.nowMs,
      );
    Object.assign(trial, watch, {
      isAtRest: status === "settled" && fleet.isSettled() && !fleet.helpNeeded(),
    });
    return { failures: fleet.breaches };
  };
  const { failures } = runTrial({ ...version2(), run }, seed);
  return { ...trial, failures };
}
