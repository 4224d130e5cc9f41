/** Version 1 under torture. */
import type { Random } from "../../../plan/numerics/random.ts";
import type { Scenario } from "../../../scenario/scenario.ts";
import { Fleet, TODAY } from "../../clocked/v1/fleet.ts";
import { NOISE, subjectFrom } from "../fleet-subject.ts";
import type { Subject } from "../subject.ts";
import { inRandomMode } from "./random-protocol.ts";
import { STATES } from "./rare-states.ts";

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
function watchRest(fleet: Fleet): () => string | undefined {
  const { usualFrames, flashWear } = fleet;
  const { writes } = flashWear;
  return () =>
    fleet.usualFrames > usualFrames || flashWear.writes > writes || !fleet.isSettled() ? NOISE : undefined;
}

export function version1(software = TODAY): Subject {
  return subjectFrom({ states: STATES, adapt, watchRest, fleetOf: (plan) => new Fleet(plan, software) });
}
