/** A small random problem, graph and fault schedule. Small fleets meet the rare orders of events soonest. */
import type { Random } from "../../plan/numerics/random.ts";
import type {
  Cost,
  Network,
  Protocol,
  Scenario,
  ScenarioAgent,
  ScenarioEvent,
  ScenarioLink,
} from "../../scenario/scenario.ts";

/** To two decimals, as a person would type it. */
const typed = (value: number): string => String(Math.round(value * 100) / 100 + 0);

function randomCost(random: Random): Cost {
  if (random.chance(0.25)) {
    return { type: "cpu", capacity: random.between(1, 3), workload: random.between(0, 50), occupied: 0 };
  }
  return {
    type: "quadratic",
    a: random.chance(0.15) ? 0 : random.between(0.3, 2),
    b: random.between(-40, 10),
    c: 0,
  };
}

function randomAgent(random: Random, index: number): ScenarioAgent {
  const agent = { id: `a${index}`, cost: randomCost(random) };
  if (random.chance(0.1))
    return { ...agent, min: "0", max: random.pick(["16", "32"]), minOn: "6", step: "1" };
  const min = random.pick([0, 0, 6, random.between(-10, 10)]);
  return { ...agent, min: typed(min), max: typed(min + random.pick([16, 32, 32, random.between(0, 40), 0])) };
}

function randomNetwork(random: Random, agents: ScenarioAgent[]): Network {
  if (random.chance(0.6))
    return { topology: random.pick(["ring", "line", "star", "grid", "complete", "expander"]) };
  const links: ScenarioLink[] = [];
  for (let i = 1; i < agents.length; i++) {
    const parent = random.integer(0, i - 1);
    for (let j = 0; j < i; j++)
      if (j === parent || random.chance(0.2)) links.push([agents[i].id, agents[j].id]);
  }
  return { links };
}

function randomProtocol(random: Random): Protocol {
  const q = random.pick([0.01, 0.125, 0.125, 0.5]);
  return { map: { type: "uniform", q }, momentum: random.chance(0.25) ? random.between(0, 0.5) : undefined };
}

function randomEvent(
  random: Random,
  agents: ScenarioAgent[],
  someTotal: () => string,
  comesAndGoes: boolean,
): ScenarioEvent {
  const atMs = random.integer(0, 15_000);
  const { id: agent, min, max } = random.pick(agents);
  if (comesAndGoes && random.chance(0.6))
    return { atMs, agent, action: random.pick(["join", "leave", "release"]) };
  return random.pick<() => ScenarioEvent>([
    () => ({ atMs, total: someTotal() }),
    () => ({ atMs, total: someTotal() }),
    () => ({ atMs, agent, cost: randomCost(random) }),
    () => ({ atMs, agent, max: typed(random.between(Number(min), Number(max) + 5)) }),
    () => ({
      atMs,
      agent,
      min: typed(random.between(Math.min(comesAndGoes ? Infinity : 0, Number(min)), Number(max))),
    }),
  ])();
}

export function randomScenario(random: Random): Scenario {
  const count = random.chance(0.05) ? random.integer(1, 12) : random.integer(2, 5);
  const agents = Array.from({ length: count }, (_, i) => randomAgent(random, i));
  const comesAndGoes = random.chance(0.25);
  // The last agent is never the only way between the others in a line, ring, star or random graph.
  if (comesAndGoes && count > 2 && random.chance(0.5)) agents[count - 1].standby = true;
  const least = agents.reduce((sum, agent) => sum + Number(agent.min), 0);
  const most = agents.reduce((sum, agent) => sum + Number(agent.standby ? agent.min : agent.max), 0);
  const someTotal = (): string =>
    typed(random.chance(0.1) ? random.pick([least, most]) : random.between(least, most));
  const eventCount = comesAndGoes || random.chance(0.4) ? random.integer(1, 5) : 0;
  const quickestMs = random.integer(1, 10);
  const few = (): number => random.pick([0, 0, 1, 2, 4]);
  return {
    total: someTotal(),
    agents,
    seed: random.integer(0, 2 ** 32 - 1),
    keeper: agents[random.integer(0, Math.max(0, count - 2))].id,
    network: randomNetwork(random, agents),
    protocol: randomProtocol(random),
    channel: {
      loss: random.pick([0, 0.01, 0.1, 0.5, random.between(0, 0.5)]),
      duplicate: random.pick([0, 0.01, 0.2]),
      delayMs: [quickestMs, quickestMs + random.pick([0, 5, 50])],
    },
    faults: {
      powerCuts: few(),
      partitions: few(),
      blackouts: random.pick([0, 0, 1]),
      wipes: random.pick([0, 0, 1, 2]),
    },
    events: Array.from({ length: eventCount }, () => randomEvent(random, agents, someTotal, comesAndGoes)),
  };
}
