/**
 * A fleet whose boards are released and come back, one after another, with faults close around each change. What a
 * release rests on is forgotten only when several of these meet, which the usual faults all but never arrange.
 */
import type { Random } from "../../../plan/numerics/random.ts";
import type { Fault, Scenario, ScenarioEvent } from "../../../scenario/scenario.ts";

/** Long enough for a release to be in force. */
const CHANGE_MS = 12_000;

const spanOf = (random: Random, mostMs: number): number => Math.ceil(mostMs * 2 ** random.between(-8, 0));

function faultsNear(random: Random, ids: string[], changeMs: number): Fault[] {
  const atMs = Math.max(0, changeMs + random.pick([-1, 1, 1, 1]) * spanOf(random, CHANGE_MS));
  const forMs = spanOf(random, 4 * CHANGE_MS);
  const some = ids.filter(() => random.chance(0.6));
  const agent = random.pick(ids);
  return random.pick<Fault[]>([
    [{ atMs, forMs, fault: "wipe", agent }],
    [{ atMs, forMs, fault: "power-cut", agent }],
    [{ atMs, forMs, fault: "cut-off", agent }],
    [{ atMs, forMs, fault: "partition", group: some.length > 0 ? some : [agent] }],
    some.map((id) => ({ atMs, forMs: spanOf(random, CHANGE_MS), fault: "wipe", agent: id })),
  ]);
}

/** Takes the place of the fleet's changes, but for its totals. In the end all are asked back, so that each holding counts. */
export function withChurn(random: Random, scenario: Scenario): Scenario {
  const ids = scenario.agents.map(({ id }) => id);
  const events: ScenarioEvent[] = (scenario.events ?? []).filter(({ total }) => total !== undefined);
  const released = new Set<string>();
  let atMs = random.integer(0, CHANGE_MS);
  for (let left = random.integer(2, 7); left > 0; left--) {
    const action = random.pick(["release", "release", "release", "join", "join", "leave"] as const);
    const agent = random.pick(action === "join" && released.size > 0 ? [...released] : ids);
    if (action === "release") released.add(agent);
    events.push({ atMs, agent, action });
    for (let faults = random.pick([0, 1, 1, 2]); faults > 0; faults--)
      events.push(...faultsNear(random, ids, atMs));
    atMs += spanOf(random, 2 * CHANGE_MS);
  }
  for (const agent of released) {
    atMs += 2 * CHANGE_MS;
    events.push({ atMs, agent, action: "join" });
  }
  const agents = scenario.agents.map((agent) => ({ ...agent, standby: undefined }));
  return { ...scenario, agents, events };
}
