/** Many devices of a larger site change at once, and the total with them, while a board is out of reach for a moment. */
import type { Random } from "../../../plan/numerics/random.ts";
import type { Scenario, ScenarioAgent, ScenarioEvent } from "../../../scenario/scenario.ts";

/** About as long as a session outlasts silence, so that some do and some do not. */
const MOMENT_MS = 6000;

function rushAt(random: Random, atMs: number, agents: ScenarioAgent[], totals: number[]): ScenarioEvent[] {
  const within = (spanMs: number): number => atMs + random.integer(0, spanMs);
  const away = random.pick(agents);
  const wants = ({ id }: ScenarioAgent, max: string | undefined, whenMs: number): ScenarioEvent => ({
    atMs: whenMs,
    agent: id,
    max,
    direct: true,
  });
  const others = agents.filter((agent) => agent !== away && random.chance(0.8));
  return [
    wants(away, random.pick([away.min, away.min, away.max]), atMs - MOMENT_MS),
    {
      atMs,
      fault: random.pick(["cut-off", "cut-off", "cut-off", "power-cut", "wipe"] as const),
      agent: away.id,
      forMs: random.integer(MOMENT_MS / 4, MOMENT_MS),
    },
    wants(away, away.max, within(300)),
    ...others.map((agent) => wants(agent, random.pick([agent.min, agent.min, "10", agent.max]), within(300))),
    { atMs: within(1000), total: String(random.pick(totals)) },
  ];
}

/** Its devices are copies of the site's. Their news is more than one status can carry. */
export function withRush(random: Random, site: Scenario): Scenario {
  const agents = Array.from({ length: random.integer(6, 12) }, (_, i) => ({
    ...random.pick(site.agents),
    id: `a${i}`,
    standby: undefined,
  }));
  const totals = [12, 8, 5, 3, 2].map((each) => each * agents.length);
  const events = rushAt(random, 5 * MOMENT_MS, agents, totals);
  const network = { topology: random.pick(["expander", "ring", "line", "star"] as const) };
  return { ...site, total: String(totals[0]), agents, network, events };
}
