/** What only version 2 has, added to a random fleet: on/off devices, priorities, slow devices and a meter. */
import type { Random } from "../../../plan/numerics/random.ts";
import type { Scenario, ScenarioAgent, ScenarioEvent } from "../../../scenario/scenario.ts";
import { standInCost } from "../../../scenario/schema/stand-in-costs.ts";
import { withChurn } from "./churn.ts";
import { withOutage } from "./outage.ts";
import { withRush } from "./rush.ts";

const sumOf = (agents: ScenarioAgent[], limit: "min" | "max"): number =>
  agents.reduce((sum, agent) => sum + Number(agent[limit]), 0);

/** Cars come and go, and the total is a whole number of amps. */
function asSite(random: Random, scenario: Scenario): Scenario {
  const withoutCosts = random.chance(0.7);
  const isRanked = random.chance(0.3);
  const agents = scenario.agents.map(({ id, cost, standby }): ScenarioAgent => {
    const weight = random.pick([1, 1, 1, 2, 0.5]);
    const device = random.chance(0.85)
      ? { min: "0", minOn: random.pick(["6", "6", "8"]), restMs: random.pick([undefined, 0, 5000]) }
      : { min: random.pick(["0", "2"]) };
    return {
      ...{ id, standby, ...device, max: random.pick(["16", "32"]), step: "1" },
      ...(withoutCosts ? { weight, cost: standInCost(weight) } : { cost }),
      priority: isRanked ? random.integer(0, 2) : undefined,
    };
  });
  const someTotal = (): string =>
    String(random.integer(sumOf(agents, "min"), random.pick([8, 16]) * agents.length));
  const events = (scenario.events ?? []).map(({ atMs, agent, action, total, direct }): ScenarioEvent => {
    if (action) return { atMs, agent, action };
    if (total !== undefined) return { atMs, total: someTotal() };
    const own = agents.find(({ id }) => id === agent) as ScenarioAgent;
    return { atMs, agent, direct, max: random.pick([own.min, own.min, "10", own.max]) };
  });
  const rotateMs = random.pick([undefined, 0, 120_000]);
  return {
    ...scenario,
    total: someTotal(),
    agents,
    events,
    rotateMs,
    protocol: undefined,
    ...(withoutCosts && { withoutCosts }),
  };
}

/** The total moves every second, through the time in which most faults fall. */
function withMeter(random: Random, scenario: Scenario): Scenario {
  const [least, most] = [sumOf(scenario.agents, "min"), Number(scenario.total)];
  // A meter's total is never negative.
  if (least < 0) return scenario;
  const typed = (value: number): string =>
    String(Math.min(most, Math.ceil(Math.max(least, value) * 100) / 100));
  const stride = (most - least) * random.pick([0.02, 0.2, 1]);
  let value = random.between(least, most);
  const readings = Array.from({ length: random.pick([2, 20, 40]) }, (_, second): ScenarioEvent => {
    value = Number(typed(value + random.between(-stride, stride)));
    return { atMs: 1000 * second + 500, total: typed(value) };
  });
  const meter = {
    topic: "meter",
    timeoutMs: random.pick([undefined, 30_000, 20_000]),
    reactMs: random.pick([undefined, undefined, 400, 8000]),
    fallback: random.pick([undefined, undefined, typed(random.between(least, most))]),
  };
  const silence: ScenarioEvent[] = random.chance(0.4)
    ? [{ atMs: random.integer(0, 30_000), fault: "meter-silent", forMs: random.integer(1000, 70_000) }]
    : [];
  // Under a meter a raised min is only an aim, which no grade can hold a fleet to.
  const others = (scenario.events ?? []).filter(({ total, min }) => total === undefined && min === undefined);
  return { ...scenario, meter, events: [...others, ...readings, ...silence] };
}

/** Half of the fleets are sites. The rest have the paper's quantizer, or the planner's choice. */
export function adapt(random: Random, given: Scenario): Scenario {
  let scenario: Scenario = { ...given, version: 2 };
  const isSite = random.chance(0.5);
  if (isSite) scenario = asSite(random, scenario);
  else if (random.chance(0.4)) scenario.protocol = undefined;
  if (isSite && random.chance(0.05)) scenario = withRush(random, scenario);
  if (random.chance(0.4)) {
    const agents = scenario.agents.map((agent) => ({ ...agent, followMs: random.pick([0, 300, 5000]) }));
    scenario = { ...scenario, agents };
  }
  if (random.chance(0.35)) return withMeter(random, scenario);
  const { agents } = scenario;
  if (agents.length < 3 || random.chance(0.65)) return scenario;
  if (random.chance(0.65)) return withChurn(random, scenario);
  const [least, most] = [Math.ceil(sumOf(agents, "min")), Math.floor(sumOf(agents, "max"))];
  return least < most ? withOutage(random, scenario, () => String(random.integer(least, most))) : scenario;
}
