/** Judges where a site ended: by its rules, and against the best that its devices can do. */
import { MAX, MIN } from "../../firmware/sites/offer.ts";
import { shapeOf } from "../../plan/costs/table.ts";
import { largest, sum } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { deviceAmount } from "../../plan/problem/coefficients.ts";
import type { Site } from "../../plan/sites/site.ts";
import { toAmount } from "../../scenario/amounts.ts";
import { type Ending, isSafe } from "../ending.ts";
import { limitsShown, shareAmount } from "../grade.ts";
import type { AgentResult, Result } from "../result.ts";
import { type Device, devicesAt, isOff, type Level, levelsOf } from "./devices.ts";
import { bestSetpoints, costBound, costOf } from "./optimum.ts";
import { brokenRules, leftOff } from "./rules.ts";
import { whyOf } from "./why.ts";

/** Who is on is a knapsack problem, which the boards solve greedily. A loss of more than this part is told. */
const TOLD_LOSS = 0.01;
/** Costs this close, as a part of their size, are a tie. */
const TIE = 1e-12;

/** Without costs, turns decide who is on. That leaves the amounts, and any that should be on besides. */
function withTurnsKept(level: Level): Level {
  const missing = leftOff(level);
  const devices = level.devices.map((device) =>
    isOff(device) && !missing.includes(device)
      ? { ...device, on: device.min, max: device.min }
      : { ...device, min: device.on },
  );
  return { ...level, devices };
}

/** Priority by priority. Where the run is as good, the best is the run, so that a tie shows no error. */
function bestOf(plan: Plan, devices: Device[], totalUnits: number): { units?: number[]; cost: number } {
  const { unit } = plan.scale;
  const units = devices.map(({ setpoint }) => setpoint);
  let [cost, isExact, takenMore] = [0, true, 0];
  for (const stated of levelsOf(devices, totalUnits)) {
    const shifted = { ...stated, room: stated.room - takenMore };
    const level = plan.scenario.withoutCosts ? withTurnsKept(shifted) : shifted;
    const costAt = (setpoints: number[]): number =>
      sum(level.devices.map((device, i) => costOf(device, setpoints[i], unit)));
    const reached = level.devices.map(({ setpoint }) => setpoint);
    const found = bestSetpoints(level, unit);
    if (!found) {
      isExact = false;
      cost += costBound(level, unit);
      continue;
    }
    const isTie =
      sum(found) === sum(reached) &&
      Math.abs(costAt(reached) - costAt(found)) <= TIE * Math.abs(costAt(found));
    const best = isTie ? reached : found;
    for (const [i, { index }] of level.devices.entries()) units[index] = best[i];
    cost += costAt(best);
    takenMore += sum(best) - sum(reached);
  }
  return { units: isExact ? units : undefined, cost };
}

/** The marginal cost of the dearest unit that was handed out; with none, 0. */
function priceAt(devices: Device[], units: number[], unit: number): number {
  const gradients = devices.flatMap(({ cost, min }, i) =>
    units[i] > min ? shapeOf(cost).gradient(cost, units[i] * unit) : [],
  );
  return gradients.length > 0 ? largest(gradients) : 0;
}

export function gradeSite(plan: Plan, site: Site, ending: Ending): Result {
  const { scenario, scale } = plan;
  const { status, totalUnits } = ending;
  const amount = (units: number): string => toAmount(units, scale.decimals);
  const devices = devicesAt(plan, ending);
  const setpoints = devices.map(({ setpoint }) => setpoint);
  const best = bestOf(plan, devices, totalUnits);
  const offers =
    ending.offers ?? site.offers.map((offer, i) => offer.with(MIN, devices[i].min).with(MAX, devices[i].max));
  const whys = whyOf(offers, setpoints, totalUnits, site.rotateMs);
  const agents = devices.map(
    ({ id, setpoint, min, max }, i): AgentResult => ({
      id,
      share: shareAmount(plan, i, ending.shareUnits[i]),
      setpoint: deviceAmount(plan, i, setpoint),
      optimum: best.units ? Number(amount(best.units[i])) : null,
      ...limitsShown(plan, ending.problem, i),
      at: status !== "settled" ? undefined : setpoint === min ? "min" : setpoint === max ? "max" : undefined,
      why: whys[i],
    }),
  );

  const cost = sum(devices.map((device) => costOf(device, device.setpoint, scale.unit)));
  const stake = Math.abs(sum(devices.map((device) => costOf(device, device.min, scale.unit))) - best.cost);
  const lostPart = (cost - best.cost) / stake;
  const warnings = [...plan.warnings];
  if (!scenario.withoutCosts && best.units && lostPart > TOLD_LOSS && stake > 0) {
    warnings.push(
      `The best setting would do better by ${Number((100 * lostPart).toPrecision(2))}% of the cost at stake. ` +
        "Boards switch devices on in order of their cost per unit, which can miss it.",
    );
  }
  const failures = [...ending.breaches];
  if (ending.sumErrorUnits > 0)
    failures.push(`The shares missed the total by ${amount(ending.sumErrorUnits)}.`);
  failures.push(
    ...(status === "settled" ? brokenRules(plan, devices, totalUnits) : ["The fleet had not settled."]),
  );
  return {
    status,
    rounds: ending.rounds,
    elapsedMs: ending.elapsedMs,
    total: shareAmount(plan, plan.fleet.keeper, totalUnits),
    unit: scenario.unit,
    agents,
    setpointSum: amount(sum(setpoints)),
    price: priceAt(devices, setpoints, scale.unit),
    optimalPrice: best.units ? priceAt(devices, best.units, scale.unit) : null,
    cost,
    optimalCost: Number.isFinite(best.cost) ? best.cost : null,
    error: best.units ? Math.hypot(...best.units.map((units, i) => units - setpoints[i])) * scale.unit : null,
    epsilon: null,
    site: { sharedBy: scenario.withoutCosts ? "weight" : "cost", optimum: best.units ? "exact" : "bound" },
    q: scale.q,
    bits: plan.bits,
    clipped: false,
    maxSumError: amount(ending.sumErrorUnits),
    traffic: ending.traffic,
    safe: isSafe(ending),
    failures,
    warnings,
  };
}
