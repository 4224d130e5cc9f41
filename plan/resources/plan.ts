/** From a scenario with several resources to a scalar plan for each, and the terms that couple them on each board. */
import { createHash } from "node:crypto";
import type { BoardTerms } from "../../firmware/resources/board.ts";
import type { Settings } from "../../firmware/v1/settings.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Cost, LoadedScenario, Scenario } from "../../scenario/scenario.ts";
import type { LoadedResourcesScenario, ResourcesScenario } from "../../scenario/schema/resources.ts";
import { list, show } from "../../scenario/wording.ts";
import { makePlan } from "../make-plan.ts";
import type { Plan } from "../plan.ts";
import { problemOf } from "../problem/problem.ts";
import { spreadTotal } from "../problem/start.ts";
import { DEFAULT_TOLERANCE } from "../tuning/accuracy.ts";
import { shortened } from "../tuning/quantizer.ts";
import { settingsOf } from "../v1/agent-settings.ts";
import { type Balance, balanceOf } from "./balance.ts";
import { couplingTermsOf, type Setpoints, setpointTermsOf } from "./fixed-point.ts";
import { type ResourcesProblem, refuserOf, resourcesProblemOf } from "./problem.ts";
import { reduce } from "./reduce.ts";

export interface BoardPlan extends Omit<Setpoints, "terms"> {
  terms: BoardTerms;
}

export interface ResourcesPlan {
  scenario: ResourcesScenario;
  problem: ResourcesProblem;
  /** One for each resource, on the same graph and with the same plan id. Their costs only stand in; see below. */
  resources: Plan[];
  boards: BoardPlan[];
  /** The least size against which a gap in cost is measured. */
  costScale: number;
  /** The part by which the cost, a total or a constraint may be missed at rest. */
  tolerance: number;
  warnings: string[];
}

/** One resource on its own. Its errors point into the user's file. */
function resourceScenario(
  { scenario, locate }: LoadedResourcesScenario,
  problem: ResourcesProblem,
  r: number,
  costOf: (index: number) => Cost,
  fields: Partial<Scenario> = {},
): LoadedScenario {
  const { name, network, timing, resources } = scenario;
  const agents = scenario.agents.map(({ id, start }, i) => ({
    id,
    cost: costOf(i),
    ...problem.agents[i].shareLimits[r],
    start: start?.[r],
  }));
  return {
    scenario: {
      name,
      network,
      timing,
      total: resources[r].total,
      unit: resources[r].unit,
      agents,
      ...fields,
    },
    locate: (path) =>
      locate(path[0] === "total" ? ["resources", r, "total"] : path[2] === "start" ? [...path, r] : path),
    warnings: [],
  };
}

/**
 * The scalar planner chooses the steps, the limits' stiffness and the resolution, for a stand-in cost that has the
 * true gradient at the start and the bound on the curvature. A step that is stable for every stand-in is stable for
 * the coupled costs, whose Hessians are no greater.
 */
function resourcePlan(
  loaded: LoadedResourcesScenario,
  problem: ResourcesProblem,
  balance: Balance,
  start: Float64Array,
  r: number,
): Plan {
  const weight = balance.weights[r];
  const q = Number((balance.level * weight).toPrecision(6));
  const standIn = (i: number): Cost => {
    const { curvatures, startGradients } = balance.agents[i];
    const curvature = curvatures[r] * weight * weight;
    return {
      type: "quadratic",
      a: curvature / 2,
      b: startGradients[r] * weight - curvature * start[i],
      c: 0,
    };
  };
  let bits = 2;
  while (2 ** (bits - 1) * balance.level < balance.range) bits++;
  const plan = makePlan(
    resourceScenario(loaded, problem, r, standIn, {
      protocol: { map: { type: "uniform", q }, momentum: 0 },
      channel: { bits },
    }),
  );
  return { ...plan, scale: { ...plan.scale, center: Math.round(balance.centers[r] / balance.level) * q } };
}

const COARSER = 4;
const MOST_TRIES = 5;

/** The scalar planner knows best what would overflow. Where it refuses, a coarser level is tried. */
function plansThatFit(
  loaded: LoadedResourcesScenario,
  problem: ResourcesProblem,
  finest: Balance,
  starts: Float64Array[],
): { balance: Balance; resources: Plan[] } {
  for (let balance = finest, tries = 1; ; tries++) {
    try {
      return {
        balance,
        resources: starts.map((start, r) => resourcePlan(loaded, problem, balance, start, r)),
      };
    } catch (error) {
      if (!(error instanceof InputError) || tries === MOST_TRIES) throw error;
      balance = { ...balance, level: COARSER * balance.level };
    }
  }
}

/** The scalar planner replaces a limit that its costs put out of reach, but the stand-ins cannot tell that. */
function checkLimitsKept(
  loaded: LoadedResourcesScenario,
  problem: ResourcesProblem,
  plan: Plan,
  r: number,
): void {
  for (const [i, { shareLimits }] of problem.agents.entries()) {
    const { min, max } = shareLimits[r];
    if (plan.problem.lower[i] === Number(min) && plan.problem.upper[i] === Number(max)) continue;
    refuserOf(loaded, i)(
      [plan.problem.lower[i] === Number(min) ? "max" : "min"],
      `these limits let its share of ${show(loaded.scenario.resources[r].id)} go hundreds of times further than ` +
        "the fleet's shares lie from 0. Narrow them.",
    );
  }
}

const MOST_NAMED = 3;

function warningsOf({ agents }: ResourcesScenario, boards: BoardPlan[]): string[] {
  const warning = (isLoose: (board: BoardPlan) => boolean, text: string): string[] => {
    const ids = agents.filter((_, i) => isLoose(boards[i])).map(({ id }) => show(id));
    const named =
      ids.length > MOST_NAMED + 1 ? [...ids.slice(0, MOST_NAMED), `${ids.length - MOST_NAMED} more`] : ids;
    return ids.length > 0 ? [`For ${list(named, "and")}, ${text}`] : [];
  };
  return [
    ...warning(
      (board) => board.looseConstraints.length > 0,
      "a constraint is broken with every setpoint at its min, so it is kept at rest only, not on the way.",
    ),
    ...warning(
      (board) => board.looseResources.length > 0,
      "a coefficient is below 0, so that resource's total is kept by the setpoints at rest only, not on the way.",
    ),
  ];
}

/** With `bits`, each resource's frame has that many and the level fills them. No accuracy is promised then. */
export function makeResourcesPlan(loaded: LoadedResourcesScenario, bits?: number): ResourcesPlan {
  const { scenario } = loaded;
  const problem = resourcesProblemOf(loaded);
  const refuser = (index: number) => refuserOf(loaded, index);
  const reduced = problem.agents.map((agent, i) => reduce(agent, refuser(i)));
  const starts = scenario.resources.map((_, r) => {
    const costless = resourceScenario(loaded, problem, r, () => ({ type: "quadratic", a: 0, b: 0, c: 0 }));
    return spreadTotal(problemOf(costless), costless.scenario.agents);
  });
  const startShares = reduced.map((_, i) => starts.map((start) => start[i]));
  const finest = balanceOf(reduced, problem.totals, startShares, refuser);
  const level = bits === undefined ? finest.level : shortened(finest.range / 2 ** (bits - 1), Math.ceil);
  const { balance, resources } = plansThatFit(loaded, problem, { ...finest, level }, starts);
  for (const [r, resource] of resources.entries()) checkLimitsKept(loaded, problem, resource, r);
  const boards = problem.agents.map((agent, i): BoardPlan => {
    const setpoints = setpointTermsOf(i, agent, balance, resources, refuser(i));
    return {
      ...setpoints,
      terms: { ...couplingTermsOf(i, balance, resources, refuser(i)), ...setpoints.terms },
    };
  });

  const hash = createHash("sha256").update(JSON.stringify(resources.map(({ fleet }) => fleet.planId)));
  for (const { terms } of boards) hash.update(JSON.stringify(terms));
  const planId = hash.digest().readUInt32BE() >>> 2;
  for (const { fleet } of resources) fleet.planId = planId;
  const warnings = [...loaded.warnings, ...warningsOf(scenario, boards)];
  const tolerance = bits === undefined ? DEFAULT_TOLERANCE : Infinity;
  return { scenario, problem, resources, boards, costScale: balance.costScale, tolerance, warnings };
}

/** The settings of a board's agents. They have no cost of their own, and no total to change. */
export function resourceSettingsOf(plan: ResourcesPlan, index: number): Settings[] {
  return plan.resources.map((resource) => ({
    ...settingsOf(resource, index),
    costTerms: [],
    minSumUnits: undefined,
    totalRange: undefined,
  }));
}
