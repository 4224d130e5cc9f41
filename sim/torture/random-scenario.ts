/** A small random problem, graph and list of changes. Small fleets meet the rare orders of events soonest. */
import type { Random } from "../../plan/numerics/random.ts";
import type {
  Change,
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

/** In each but the expander, the first agents are linked without the help of those after them. */
function randomNetwork(random: Random, agents: ScenarioAgent[]): Network {
  if (random.chance(0.1) && !agents.some((agent) => agent.standby)) return { topology: "expander" };
  if (random.chance(0.55)) return { topology: random.pick(["ring", "line", "star", "grid", "complete"]) };
  // A hub makes the ways between agents short, until it is lost.
  const isFan = random.chance(0.4);
  const links: ScenarioLink[] = [];
  for (let i = 1; i < agents.length; i++) {
    const parent = isFan ? i - 1 : random.integer(0, i - 1);
    for (let j = 0; j < i; j++)
      if (j === parent || (isFan ? j === 0 : random.chance(0.2))) links.push([agents[i].id, agents[j].id]);
  }
  return { links };
}

/** A finer quantizer only adds rounds in which nothing rare happens, so most are coarse, and all in large fleets. */
function randomProtocol(random: Random, count: number): Protocol {
  const q = count <= 5 && random.chance(0.3) ? random.pick([0.01, 0.125, 0.125]) : random.pick([0.5, 1]);
  return { map: { type: "uniform", q }, momentum: random.chance(0.25) ? random.between(0, 0.5) : undefined };
}

interface Setting {
  agents: ScenarioAgent[];
  someTotal: () => string;
  comesAndGoes: boolean;
}

function randomChange(
  random: Random,
  { agents, someTotal, comesAndGoes }: Setting,
  focus: ScenarioAgent,
): Change {
  const { id: agent, min, max } = random.chance(0.5) ? focus : random.pick(agents);
  if (comesAndGoes && random.chance(0.6)) return { agent, action: random.pick(["join", "leave", "release"]) };
  const lowest = Math.min(comesAndGoes ? Infinity : 0, Number(min));
  return random.pick<() => Change>([
    () => ({ total: someTotal() }),
    () => ({ total: someTotal() }),
    () => ({ agent, cost: randomCost(random) }),
    () => ({ agent, max: typed(random.between(Number(min), Number(max) + 5)) }),
    () => ({ agent, min: typed(random.between(lowest, Number(max))) }),
    () => ({ agent, min: typed(lowest) }),
  ])();
}

/** Changes often follow hard on each other, and often concern the same agent. */
function randomEvents(random: Random, setting: Setting): ScenarioEvent[] {
  const events: ScenarioEvent[] = [];
  const focus = random.pick(setting.agents);
  let atMs = 0;
  for (const { id: agent, standby } of setting.agents) {
    if (!standby || random.chance(0.2)) continue;
    atMs += random.integer(0, 4000);
    events.push({ atMs, agent, action: "join" });
  }
  for (let left = setting.comesAndGoes || random.chance(0.6) ? random.integer(1, 7) : 0; left > 0; left--) {
    atMs = random.chance(0.4) ? atMs + Math.floor(2 ** random.between(0, 11)) : random.integer(0, 15_000);
    const change = randomChange(random, setting, focus);
    events.push({ atMs, ...change, ...(!change.action && random.chance(0.4) && { direct: true }) });
  }
  return events;
}

export function randomScenario(random: Random): Scenario {
  const count = random.chance(0.08) ? random.integer(1, 12) : random.integer(2, 5);
  const agents = Array.from({ length: count }, (_, i) => randomAgent(random, i));
  const comesAndGoes = random.chance(0.35);
  if (comesAndGoes) for (const agent of agents.slice(random.integer(1, count + 1))) agent.standby = true;
  const least = agents.reduce((sum, agent) => sum + Number(agent.min), 0);
  const most = agents.reduce((sum, agent) => sum + Number(agent.standby ? agent.min : agent.max), 0);
  const someTotal = (): string =>
    typed(random.chance(0.1) ? random.pick([least, most]) : random.between(least, most));
  const quickestMs = random.integer(1, 10);
  return {
    total: someTotal(),
    agents,
    seed: random.integer(0, 2 ** 32 - 1),
    network: randomNetwork(random, agents),
    protocol: randomProtocol(random, count),
    channel: {
      loss: random.pick([0, 0.01, 0.1, 0.5, random.between(0, 0.5)]),
      duplicate: random.pick([0, 0.01, 0.2]),
      delayMs: [quickestMs, quickestMs + random.pick([0, 5, 50])],
    },
    events: randomEvents(random, { agents, someTotal, comesAndGoes }),
  };
}
