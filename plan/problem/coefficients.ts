/** The weighted sum Σ a·y = total. The planner and the agents work in x = a·y; only a device is told y. */
import Big from "big.js";
import { decimalsOf, toAmount } from "../../scenario/amounts.ts";
import { InputError } from "../../scenario/input-error.ts";
import type {
  Amount,
  Change,
  FieldPath,
  LoadedScenario,
  Scenario,
  ScenarioAgent,
} from "../../scenario/scenario.ts";
import { kindOf } from "../costs/table.ts";
import type { Plan } from "../plan.ts";

/** Division with places to spare for any amount, and never upward in size. */
const Exact = Big();
Exact.DP = 120;
Exact.RM = Big.roundDown;

/** An agent, or a change to one, with its cost and limits in x. A start is a share already. */
function stretched<T extends Partial<ScenarioAgent & Change>>(fields: T, coefficient?: Amount): T {
  if (coefficient === undefined) return fields;
  const { coefficient: _used, ...inX } = fields;
  const amounts = (["min", "max", "step", "minOn"] as const).flatMap((name) => {
    const amount = fields[name];
    return amount === undefined ? [] : [[name, new Big(amount).times(coefficient).toFixed()]];
  });
  const cost = fields.cost && { cost: kindOf(fields.cost).stretched(fields.cost, Number(coefficient)) };
  return { ...inX, ...Object.fromEntries(amounts), ...cost };
}

export function coefficientsOf({ agents }: Scenario): (Amount | undefined)[] | undefined {
  return agents.some(({ coefficient }) => coefficient !== undefined)
    ? agents.map((agent) => agent.coefficient)
    : undefined;
}

export function withCoefficients(loaded: LoadedScenario): LoadedScenario {
  const { scenario } = loaded;
  if (!coefficientsOf(scenario)) return loaded;
  const agents = scenario.agents.map((agent, index) => {
    // A weight is of shares already, and so is the cost that stands in for it.
    const kept = scenario.withoutCosts && { cost: agent.cost };
    if (Number(agent.coefficient ?? 1) > 0) return { ...stretched(agent, agent.coefficient), ...kept };
    const where = loaded.locate(["agents", index, "coefficient"]);
    throw new InputError(`${where}: coefficient (${agent.coefficient}) must be above 0.`);
  });
  const coefficients = new Map(scenario.agents.map(({ id, coefficient }) => [id, coefficient]));
  const events = scenario.events?.map((event) => stretched(event, coefficients.get(event.agent ?? "")));

  function locate(path: FieldPath): string {
    const coefficient = path[0] === "agents" && scenario.agents[Number(path[1])]?.coefficient;
    return loaded.locate(path) + (coefficient ? ` (in shares, at a coefficient of ${coefficient})` : "");
  }
  return { ...loaded, locate, scenario: { ...scenario, agents, ...(events && { events }) } };
}

/** An operator's change, from y into x. The scenario's own events are in x already. */
export function changeInShares(plan: Plan, change: Change): Change {
  const index = plan.scenario.agents.findIndex(({ id }) => id === change.agent);
  return stretched(change, plan.coefficients?.[index]);
}

/** A share's worth of y, exact where it has an end, as it has for a limit that was typed. */
export function unweighted(plan: Plan, index: number, amount: Amount): Amount {
  const coefficient = plan.coefficients?.[index];
  return coefficient === undefined ? amount : new Exact(amount).div(coefficient).prec(40).toFixed();
}

/** The decimals of what a device is told: as fine as a share unit, and enough to write its min and step. */
export function deviceDecimals(plan: Plan, index: number): number {
  const coefficient = plan.coefficients?.[index];
  if (coefficient === undefined) return plan.scale.decimals;
  const { min, step, minOn, id } = plan.scenario.agents[index];
  const later = (plan.scenario.events ?? []).map((event) => (event.agent === id ? event.min : undefined));
  const typed = [min, step, minOn, ...later].flatMap((amount) =>
    amount === undefined ? [] : decimalsOf(unweighted(plan, index, amount)),
  );
  return Math.max(plan.scale.decimals + Math.ceil(Math.log10(Number(coefficient))), ...typed);
}

/** What an agent's device is told for a setpoint in share units: y, rounded down. */
export function deviceAmount(plan: Plan, index: number, setpointUnits: number): Amount {
  const share = toAmount(setpointUnits, plan.scale.decimals);
  const coefficient = plan.coefficients?.[index];
  if (coefficient === undefined) return share;
  const rounding = setpointUnits < 0 ? Big.roundUp : Big.roundDown;
  return new Exact(share).div(coefficient).round(deviceDecimals(plan, index), rounding).toFixed();
}
