/** One run of a sweep over a fleet with several resources. */
import { solved } from "../../grade/resources/solvable-plan.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import { Random } from "../../plan/numerics/random.ts";
import { makeResourcesPlan } from "../../plan/resources/plan.ts";
import { InputError } from "../../scenario/input-error.ts";
import {
  type LoadedResourcesScenario,
  type ResourcesAgent,
  type ResourcesScenario,
  unsupported,
} from "../../scenario/schema/resources.ts";
import { runResources } from "../ideal/resources-run.ts";
import { repeated, totalFor } from "./instances.ts";
import { brokenBy, type Measured, type Outcome, unlessRefused } from "./measure.ts";
import type { Grid, Setting } from "./settings.ts";

/** For each axis that cannot be swept, the field that it stands for. */
const FIXED_AXES = {
  map: "protocol",
  step: "protocol",
  momentum: "protocol",
  q: "q",
  epsilon: "epsilon",
  loss: "channel",
};

export function checkResourcesGrid(grid: Grid): void {
  const [axis, field] = Object.entries(FIXED_AXES).find(([name]) => name in grid) ?? [];
  if (field) {
    throw new InputError(
      `${unsupported(field, `--${axis}`).message} With several resources, sweep --bits, --agents or --topology.`,
    );
  }
}

/** Each slope moves by at most a quarter of what that gradient spans between the limits, or a tenth of itself. */
function shifted(agent: ResourcesAgent, random: Random): ResourcesAgent {
  const { cost, min, max } = agent;
  const b = min.map((least, k) => {
    const [row = 0, slope = 0] = [cost.a[k], cost.b?.[k]];
    const span = 2 * (typeof row === "number" ? row : (row[k] ?? 0)) * (Number(max[k]) - Number(least));
    const reach = span / 4 || Math.abs(slope) / 10;
    return slope + random.between(-reach, reach);
  });
  return { ...agent, cost: { ...cost, b } };
}

/** Seed 0 leaves the costs as they are. */
function instanceOf(
  given: ResourcesScenario,
  { agents: count, topology }: Setting,
  seed: number,
): ResourcesScenario {
  const scenario = { ...given, network: topology ? { topology } : given.network };
  if (count !== undefined && count !== given.agents.length) {
    scenario.agents = repeated(given.agents, count);
    scenario.resources = given.resources.map((resource) => ({
      ...resource,
      total: totalFor(resource.total, given.agents.length, count),
    }));
  }
  const random = new Random(seed);
  return seed ? { ...scenario, agents: scenario.agents.map((agent) => shifted(agent, random)) } : scenario;
}

function measure(loaded: LoadedResourcesScenario, bits?: number, rounds?: number): Measured {
  const { plan, optimum } = solved(makeResourcesPlan(loaded, bits), loaded.locate);
  const result = runResources(plan, optimum, { rounds });
  return {
    status: result.status,
    // Each resource has its own level, in its own unit.
    q: null,
    frameBits: sum(result.resources.map((resource) => resource.bits)),
    epsilon: null,
    error: result.error,
    clipped: result.resources.some(({ clipped }) => clipped),
    rounds: result.rounds,
    roundsToEpsilon: null,
    ...result.traffic,
    broken: brokenBy(result),
  };
}

export function resourcesOutcomeOf(
  loaded: LoadedResourcesScenario,
  setting: Setting,
  seed: number,
  rounds?: number,
): Outcome {
  if (setting.agents === 1) return { status: "refused", reason: "Several resources need at least 2 agents." };
  const scenario = instanceOf(loaded.scenario, setting, seed);
  const outcome = unlessRefused(() => measure({ ...loaded, scenario }, setting.bits, rounds));
  return outcome instanceof InputError ? { status: "refused", reason: outcome.message } : outcome;
}
