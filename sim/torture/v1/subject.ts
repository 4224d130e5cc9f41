/** Version 1 under torture. */
import { isLossToRounding } from "../../../grade/sites/idle.ts";
import { makePlan } from "../../../plan/make-plan.ts";
import type { Random } from "../../../plan/numerics/random.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { Scenario } from "../../../scenario/scenario.ts";
import { MOST_REPLAY_MS } from "../../clocked/network.ts";
import { runClocked } from "../../clocked/run.ts";
import { targetsOf } from "../../clocked/targets.ts";
import { Fleet, TODAY } from "../../clocked/v1/fleet.ts";
import type { Subject } from "../subject.ts";
import { inRandomMode } from "./random-protocol.ts";
import { RARE_STATES, RareStates } from "./rare-states.ts";

function planOf(scenario: Scenario): Plan {
  return makePlan({ scenario, locate: (path) => path.join("."), warnings: [] });
}

/** Of every ten runs, one leaves the main path, one sends adaptive codes of one bit, and one of two. */
function adapt(random: Random, given: Scenario): Scenario {
  const members = given.agents.filter((agent) => !agent.standby);
  const scenario = { ...given, keeper: random.pick(members).id };
  const mode = random.integer(0, 9);
  if (mode === 0) return inRandomMode(random, scenario);
  if (mode > 2) return scenario;
  const { protocol, channel } = scenario;
  const map = { type: "adaptive", q: protocol?.map?.q } as const;
  return { ...scenario, protocol: { ...protocol, map }, channel: { ...channel, bits: mode } };
}

/** On a clean channel, a settled fleet must send no usual frame and write no flash. */
function checkSilence(fleet: Fleet): string[] {
  const { network, plan, flashWear } = fleet;
  const { heartbeatMs, timeoutMs, storeMs } = plan.fleet;
  // Frames already lost may still time a link out, and replays may still come.
  [network.loss, network.duplicate] = [0, 0];
  fleet.runFor(MOST_REPLAY_MS + timeoutMs);
  for (let tries = 0; tries < 1000 && !fleet.isSettled(); tries++) fleet.runFor(storeMs);
  const [frames, writes] = [fleet.usualFrames, flashWear.writes];
  fleet.runFor(2 * heartbeatMs);
  const noise = fleet.usualFrames > frames || flashWear.writes > writes || !fleet.isSettled();
  return noise ? [...fleet.breaches, "The fleet settled, but did not stay silent."] : fleet.breaches;
}

export function version1(software = TODAY): Subject {
  return {
    rareStates: RARE_STATES,
    adapt,
    targetsOf: (scenario) => targetsOf(planOf(scenario)),
    run(scenario) {
      const fleet = new Fleet(planOf(scenario), software);
      const rare = new RareStates(fleet);
      fleet.watchers.push(rare);
      const { failures: all, traffic } = runClocked(fleet, {});
      const failures = all.filter((failure) => !isLossToRounding(failure));
      const outcome = { marks: fleet.marks, messages: traffic.messages, reached: rare.reached };
      // Two lost records may leave a fleet waiting for an operator. It must then say so, and still be safe.
      if (fleet.lostRecords > 1 && fleet.isStranded()) return { ...outcome, failures: fleet.breaches };
      return { ...outcome, failures: failures.length > 0 ? failures : checkSilence(fleet) };
    },
  };
}
