/** The plan of a site. What only gradient rounds need is left empty. */
import Big from "big.js";
import { powerOfTen, sumOf, toAmount, toUnits } from "../../scenario/amounts.ts";
import type { Amount, LoadedScenario } from "../../scenario/scenario.ts";
import { withCustomCosts } from "../costs/custom-files.ts";
import { type Operations, operationsOf } from "../events.ts";
import { graphOf } from "../graph/graph.ts";
import { spectrumOf } from "../graph/spectrum.ts";
import { largest, sum } from "../numerics/aggregates.ts";
import type { Range } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import { planIdOf } from "../plan-id.ts";
import { coefficientsOf, withCoefficients } from "../problem/coefficients.ts";
import { withDevices } from "../problem/devices.ts";
import { type Problem, problemOf } from "../problem/problem.ts";
import { rangesOf } from "../problem/ranges.ts";
import { withRoundingMended } from "../problem/rounding.ts";
import { meetTotal, spreadTotal } from "../problem/start.ts";
import { frameShapeOf, hopsOf, timingOf } from "../timing.ts";
import { type Units, unitsOf } from "../tuning/units.ts";
import { siteOf } from "./offers.ts";
import { siteDecimals } from "./resolution.ts";

/** An agent without a max is planned for a total this many times the scenario's highest. */
const HEADROOM = 16;

/** The scenario with its total cut to what the devices can take. Starts cannot meet a total above that. */
function withUsableTotal(loaded: LoadedScenario): LoadedScenario {
  const { agents, total } = loaded.scenario;
  const tops = agents.map(({ standby, min, max }) => (standby ? min : max));
  if (tops.includes(undefined)) return loaded;
  const maxes = sumOf(tops as Amount[]);
  if (maxes.gte(total)) return loaded;
  const unstarted = agents.map(({ start: _unmet, ...agent }) => agent);
  return { ...loaded, scenario: { ...loaded.scenario, total: maxes.toFixed(), agents: unstarted } };
}

/** The boards hold what no device can take in equal parts. */
function withWholeTotal(units: Units, total: Amount, decimals: number): Units {
  const totalUnits = toUnits(total, decimals, "down");
  const unlimited = units.maxUnits.map(() => Infinity);
  meetTotal(units.startUnits, units.minUnits, unlimited, totalUnits);
  return { ...units, totalUnits, residue: new Big(total).minus(toAmount(totalUnits, decimals)).toFixed() };
}

/** The widest limits that each agent has through the scenario's events. */
function widestLimits({ lower, upper }: Problem, { agentEvents }: Operations): Range[] {
  const limits = Array.from(lower, (least, i): Range => [least, upper[i]]);
  for (const { index, min, max } of agentEvents) {
    const [least, most] = limits[index];
    limits[index] = [Math.min(least, Number(min ?? least)), Math.max(most, Number(max ?? most))];
  }
  return limits;
}

export function sitePlan(given: LoadedScenario): Plan {
  const loaded = withCustomCosts(withDevices(withCoefficients(withRoundingMended(given))));
  const { scenario } = loaded;
  const usable = withUsableTotal(loaded);
  const stated = problemOf(usable);
  const graph = graphOf(loaded);
  const operations = operationsOf(loaded, graph);

  const limits = widestLimits(stated, operations);
  const totals = [scenario, ...(scenario.events ?? [])].map(({ total }) => Number(total ?? scenario.total));
  const stake = Math.max(0, largest(totals) - sum(limits.map(([least]) => least)));
  const upper = stated.upper.map((max, i) =>
    max < Infinity
      ? max
      : stated.lower[i] + HEADROOM * Math.max(stake, Number(scenario.agents[i].minOn ?? 0)),
  );
  const problem = { ...stated, total: Number(scenario.total), upper };
  const spans = limits.map(([least, most]): Range => [least, most < Infinity ? most : least + stake]);
  const extent = sum(spans.map(([least, most], i) => largest([least, most, upper[i]].map(Math.abs))));
  const takeable = sum(spans.map(([least, most]) => most - least));
  const decimals = siteDecimals(loaded, extent + largest(totals.map(Math.abs)), Math.min(stake, takeable));
  const unit = powerOfTen(-decimals);
  const start = spreadTotal(stated, usable.scenario.agents);
  const units = withWholeTotal(
    unitsOf(usable, problem, start, decimals, operations),
    scenario.total,
    decimals,
  );
  const spanUnits = spans.map(([least, most]): Range => [Math.round(least / unit), Math.round(most / unit)]);

  const timing = timingOf(loaded);
  const { keeper, membership } = operations;
  const gains = new Float64Array(graph.neighbor.length);
  const plan: Plan = {
    ...units,
    site: siteOf(loaded, operations, units, spanUnits, decimals),
    scenario,
    faults: [],
    problem,
    ranges: { ...rangesOf({ ...stated, upper }, start, loaded, operations), bounded: problem },
    coefficients: coefficientsOf(given.scenario),
    graph,
    spectrum: spectrumOf(graph),
    steps: { linkSteps: gains, momentum: 0, stiffness: 0, uptake: 0 },
    scale: { decimals, unit, q: 0, center: 0, reachUnits: 0 },
    bits: 0,
    restLevels: 0,
    epsilon: null,
    costScale: 0,
    costTerms: new Float64Array(),
    costCells: 0,
    gains,
    marginUnits: 0,
    membership,
    warnings: loaded.warnings,
    fleet: {
      ...timing,
      ...frameShapeOf(scenario, 0, timing.quietMs),
      top: 0,
      mostCode: 0,
      reachUnits: 0,
      momentum: 0,
      limitTerms: [],
      slackUnits: 0,
      pullUnits: 0,
      planId: 0,
      hops: membership === "fixed" ? hopsOf(graph) : Math.max(1, start.length - 1),
      mostHops: Math.max(1, scenario.agents.length - 1),
      keeper,
      terms: [0, units.totalUnits, 0, 0, 0, ...operations.entries],
      releasable: membership === "releasable",
    },
  };
  plan.fleet.planId = planIdOf(plan);
  return plan;
}
