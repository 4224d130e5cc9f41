/** A site is a fleet whose boards exchange offers and each work out the allocation, with no gradient rounds. */
import { InputError } from "../../scenario/input-error.ts";
import { type Change, DEFAULTS, type LoadedScenario, type Scenario } from "../../scenario/scenario.ts";
import { softLimitsOf } from "../limits/table.ts";

export interface Site {
  /** Each agent's first offer; see firmware/sites/offer.ts. */
  offers: number[][];
  restMs: number[];
  /** 0 for never. */
  rotateMs: number;
  /** The marginal cost that 1 stands for in an offer's curve. */
  priceUnit: number;
  /** A copy of an agent's offer with a new cost or limits, which are in shares. Its turn stays as it is. */
  offerAfter(index: number, offer: number[], change: Pick<Change, "cost" | "min" | "max">): number[];
}

/** Every board holds every offer, and goes through them all at each change. */
export const MOST_SITE_AGENTS = 200;

/** The first agent whose priority differs from that of the first, or −1. */
function otherPriorityAt({ agents }: Scenario): number {
  const first = agents[0].priority ?? DEFAULTS.priority;
  return agents.findIndex(({ priority = DEFAULTS.priority }) => priority !== first);
}

function hasDevices({ agents }: Scenario): boolean {
  return agents.some(({ minOn, step }) => minOn !== undefined || step !== undefined);
}

function wantsSite(scenario: Scenario): boolean {
  if (scenario.version !== 2) return false;
  return Boolean(scenario.withoutCosts) || hasDevices(scenario) || otherPriorityAt(scenario) >= 0;
}

/** Why the fleet needs gradient rounds, and what would let it do without. */
function obstacleOf(scenario: Scenario): { cause: string; remedy: string } | undefined {
  const { agents, protocol = {}, network = {} } = scenario;
  if (agents.length > MOST_SITE_AGENTS) {
    return {
      cause: `it has ${agents.length} agents`,
      remedy: `Split it into fleets of at most ${MOST_SITE_AGENTS}`,
    };
  }
  const named = [
    ...(["law", "step", "map"] as const).flatMap((name) => (protocol[name] ? `protocol.${name}` : [])),
    ...(softLimitsOf(scenario) ? ["protocol.limits"] : []),
    ...(["directed", "schedule"] as const).flatMap((name) => (network[name] ? `network.${name}` : [])),
  ];
  if (named.length > 0) return { cause: `it names ${named[0]}`, remedy: `Leave out ${named.join(" and ")}` };
  const unlimited = agents.find(({ min, minOn }) => min === undefined && minOn === undefined);
  return unlimited && { cause: `"${unlimited.id}" has no min`, remedy: "Give every agent a min" };
}

export function isSite(scenario: Scenario): boolean {
  return wantsSite(scenario) && !obstacleOf(scenario);
}

/** For a fleet that is no site. Warns of what gradient rounds do worse, and refuses what they cannot do. */
export function withoutSite(loaded: LoadedScenario): LoadedScenario {
  const { scenario, locate } = loaded;
  const obstacle = wantsSite(scenario) && obstacleOf(scenario);
  if (!obstacle) return loaded;
  const because = `this fleet runs gradient rounds, since ${obstacle.cause}`;
  const at = otherPriorityAt(scenario);
  if (at >= 0) {
    throw new InputError(
      `${locate(["agents", at, "priority"])}: priority (${scenario.agents[at].priority ?? DEFAULTS.priority}) ` +
        `cannot be kept: ${because}. ${obstacle.remedy}, or give weights or costs in place of priorities.`,
    );
  }
  if (!hasDevices(scenario)) return loaded;
  const warning =
    `${locate([])}: ${because}. Each device rounds its share down, the rest stays idle, and nobody ` +
    `rests or takes turns. ${obstacle.remedy} to avoid that.`;
  return { ...loaded, warnings: [...loaded.warnings, warning] };
}
