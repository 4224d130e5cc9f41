/** Each agent's first offer, and how a change alters one. */
import { CURVE, IDLE, MAX, MIN, MIN_ON, RANK, setLimits, WAITING } from "../../firmware/sites/offer.ts";
import { decimalsOf, powerOfTen, toUnits } from "../../scenario/amounts.ts";
import { InputError } from "../../scenario/input-error.ts";
import { type Cost, DEFAULTS, type LoadedScenario, type ScenarioAgent } from "../../scenario/scenario.ts";
import type { Operations } from "../events.ts";
import { largest } from "../numerics/aggregates.ts";
import type { Range } from "../numerics/scale.ts";
import type { Units } from "../tuning/units.ts";
import { curveOf, type Knot, knotsOf } from "./knots.ts";
import type { Site } from "./site.ts";

/** The largest planned price in an offer. It leaves a board's 32-bit integers a bit to spare. */
const MOST_PRICE = 2 ** 30;
/** With these, the largest weight has 15 digits, all of which Espruino prints. */
const MOST_WEIGHT_DECIMALS = 8;

function wholeWeights(agents: ScenarioAgent[]): number[] {
  const weights = agents.map(({ weight }) => weight ?? DEFAULTS.weight);
  const typed = largest(weights.map((weight) => decimalsOf(String(weight))));
  return weights.map((weight) => Math.round(weight * powerOfTen(Math.min(typed, MOST_WEIGHT_DECIMALS))));
}

/** A setpoint rises only after the fleet's longest `followMs`, and a turn counts from before that. */
function rotateMsOf({ scenario, locate }: Pick<LoadedScenario, "scenario" | "locate">): number {
  const { agents, rotateMs = DEFAULTS.rotateMs } = scenario;
  const slow = agents.findIndex(({ followMs = 0 }) => followMs >= rotateMs);
  if (!rotateMs || slow < 0 || agents.every(({ minOn }) => minOn === undefined)) return rotateMs;
  throw new InputError(
    `${locate(["agents", slow, "followMs"])}: followMs (${agents[slow].followMs}) is not below rotateMs (${rotateMs}), ` +
      "so each turn would end before its device could start. Raise rotateMs, or give 0 for no turns.",
  );
}

/** `spans` hold the setpoints that each agent can have in the scenario, in units. */
export function siteOf(
  { scenario, locate }: LoadedScenario,
  { agentEvents }: Operations,
  units: Units,
  spans: Range[],
  decimals: number,
): Site {
  const { agents } = scenario;
  const planned = agents
    .map(({ cost }, index) => ({ cost, index }))
    .concat(agentEvents.flatMap(({ cost, index }) => (cost ? { cost, index } : [])));
  // Only equal curves take turns, so equal costs get the same knots, whatever their limits.
  const spanOfCost = new Map<string, Range>();
  for (const { cost, index } of planned) {
    const [from, to] = spanOfCost.get(JSON.stringify(cost)) ?? spans[index];
    spanOfCost.set(JSON.stringify(cost), [Math.min(from, spans[index][0]), Math.max(to, spans[index][1])]);
  }
  function knotsFor(index: number, cost: Cost): Knot[] {
    const knots = knotsOf(cost, spanOfCost.get(JSON.stringify(cost)) ?? spans[index], powerOfTen(-decimals));
    if (knots.every(([, gradient]) => Number.isFinite(gradient))) return knots;
    throw new InputError(
      `${locate(["agents", index, "cost"])}: the cost of "${agents[index].id}" is too steep to compute ` +
        "between its limits. Scale the costs down, or narrow the limits.",
    );
  }
  const gradients = planned.flatMap(({ cost, index }) => knotsFor(index, cost).map(([, slope]) => slope));
  const steepest = largest(gradients.map(Math.abs)) || 1;
  // A power of two, so that whole gradients stay exact.
  const priceUnit = 2 ** Math.ceil(Math.log2(steepest)) / MOST_PRICE;

  const weights = wholeWeights(agents);
  const priorities = agents.map(({ priority }) => priority ?? DEFAULTS.priority);
  const levels = [...new Set(priorities)].sort((one, other) => one - other);
  const offers = agents.map(({ cost }, i) => {
    const step = units.stepUnits[i];
    const minOn = Math.ceil(units.onUnits[i] / step) * step;
    const curve = scenario.withoutCosts ? [weights[i]] : curveOf(knotsFor(i, cost), priceUnit);
    const offer = [0, 0, minOn, step, levels.indexOf(priorities[i]), WAITING, 0, ...curve];
    setLimits(offer, units.minUnits[i], units.maxUnits[i]);
    if (offer[MIN_ON] && !offer[MAX]) offer[RANK] = IDLE;
    return offer;
  });
  return {
    offers,
    restMs: agents.map(({ minOn, restMs }) => (minOn === undefined ? 0 : (restMs ?? DEFAULTS.restMs))),
    rotateMs: rotateMsOf({ scenario, locate }),
    priceUnit,
    offerAfter(index, offer, { cost, min, max }) {
      const next = cost
        ? offer.slice(0, CURVE).concat(curveOf(knotsFor(index, cost), priceUnit))
        : offer.slice();
      setLimits(
        next,
        min === undefined ? offer[MIN] : toUnits(min, decimals, "up"),
        max === undefined ? offer[MAX] : toUnits(max, decimals, "down"),
      );
      return next;
    },
  };
}
