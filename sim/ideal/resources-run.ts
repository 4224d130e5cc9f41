/** A run of a fleet with several resources, on an ideal channel and without a clock. */
import { SYMBOL } from "../../firmware/optimizer/layout.ts";
import { gradeResources } from "../../grade/resources/grade.ts";
import type { ResourcesOptimum } from "../../grade/resources/optimum.ts";
import type { ResourcesResult } from "../../grade/resources/result.ts";
import type { Traffic } from "../../grade/result.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import type { ResourcesPlan } from "../../plan/resources/plan.ts";
import { TrafficCount } from "../../protocol/traffic/count.ts";
import { wireOf } from "../../protocol/v1/wire.ts";
import type { Recorder } from "../history.ts";
import { record } from "./resources-history.ts";
import { ResourcesLockstep } from "./resources-lockstep.ts";
import { runRounds } from "./run-rounds.ts";
import { trafficOf } from "./traffic.ts";

export interface ResourcesRunOptions {
  /** The run ends after this many rounds, settled or not. */
  rounds?: number;
  /** Before the first round, and after each. */
  onRound?: (fleet: ResourcesLockstep) => void;
  /** One for each resource. */
  recorders?: Recorder[];
}

/** A frame's topic ends in "/" and its resource's place, which is one digit. */
const TOPIC_END_BYTES = 2;

/** How many scalar rounds take as long as one of these, roughly. */
const DEARER = 5;

function allTrafficOf({ resources }: ResourcesLockstep): Traffic {
  const each = resources.map((fleet, r) =>
    trafficOf(fleet, new TrafficCount(fleet.plan, wireOf(fleet.plan, TOPIC_END_BYTES), r === 0)),
  );
  const all = { ...each[0] };
  for (const key of Object.keys(all) as (keyof Traffic)[]) all[key] = sum(each.map((one) => one[key] ?? 0));
  return all;
}

export function runResources(
  plan: ResourcesPlan,
  optimum: ResourcesOptimum,
  options: ResourcesRunOptions = {},
): ResourcesResult {
  const fleet = new ResourcesLockstep(plan);
  const { rounds, onRound, recorders } = options;
  const status = runRounds(fleet, {
    plans: plan.resources,
    rounds,
    dearer: DEARER,
    look(isLast) {
      onRound?.(fleet);
      if (recorders && (isLast || recorders[0].wants(fleet.rounds))) record(recorders, fleet, optimum);
    },
  });
  return gradeResources(
    plan,
    {
      status,
      rounds: fleet.rounds,
      shareUnits: fleet.shares(),
      setpointUnits: fleet.setpoints(),
      resources: fleet.resources.map((resource) => ({
        symbol: resource.column(SYMBOL).sort()[plan.boards.length >> 1],
        clipped: resource.optimizer.clips > 0,
        sumErrorUnits: resource.sumErrorUnits,
      })),
      traffic: allTrafficOf(fleet),
    },
    optimum,
  );
}
