/**
 * A fleet whose boards are released and come back, one after another, with faults close around each change. What a
 * release rests on is forgotten only when several of these meet, which the usual faults all but never arrange.
 */
import type { Random } from "../../../plan/numerics/random.ts";
import type { Fault, Scenario, ScenarioEvent } from "../../../scenario/scenario.ts";

/** Long enough for a release to be in force. */
const CHANGE_MS = 12_000;

const spanOf = (random: Random, mostMs: number): number => Math.ceil(mostMs * 2 ** random.between(-8, 0));

function faultsNear(random: Random, ids: string[], released: Set<string>, changeMs: number): Fault[] {
  const atMs = Math.max(0, changeMs + random.pick([-1, 1, 1, 1]) * spanOf(random, CHANGE_MS));
  const forMs = spanOf(random, 4 * CHANGE_MS);
  const isAllOthers = random.chance(0.4);
  const some = ids.filter((id) => (isAllOthers ? !released.has(id) : random.chance(0.6)));
  const agent = random.pick(released.size > 0 && random.chance(0.4) ? [...released] : ids);
  return random.pick<Fault[]>([
    [{ atMs, forMs, fault: "wipe", agent }],
    [{ atMs, forMs, fault: "power-cut", agent }],
    [{ atMs, forMs, fault: "cut-off", agent }],
    [{ atMs, forMs: spanOf(random, CHANGE_MS / 10), fault: "set-stopped" }],
    [{ atMs, forMs, fault: "partition", group: some.length > 0 ? some : [agent] }],
    some.map((id) => ({ atMs, forMs: spanOf(random, CHANGE_MS), fault: "wipe", agent: id })),
  ]);
}

/** Takes the place of the fleet's changes, but for its totals. In the end all are asked back, so that each holding counts. */
export function withChurn(random: Random, scenario: Scenario): Scenario {
  const ids = scenario.agents.map(({ id }) => id);
  const events: ScenarioEvent[] = (scenario.events ?? []).filter(({ total }) => total !== undefined);
  const released = new Set<string>();
  // With few boards to choose from, one is often released again.
  const cast = Array.from({ length: random.pick([2, 3, ids.length]) }, () => random.pick(ids));
  let atMs = random.integer(0, CHANGE_MS);
  for (let left = random.integer(2, 9); left > 0; left--) {
    const action = random.pick(["release", "release", "release", "join", "join", "leave"] as const);
    const agent = random.pick(action === "join" && released.size > 0 ? [...released] : cast);
    if (action === "release") released.add(agent);
    events.push({ atMs, agent, action });
    for (let faults = random.pick([0, 1, 1, 2]); faults > 0; faults--)
      events.push(...faultsNear(random, ids, released, atMs));
    atMs += spanOf(random, 2 * CHANGE_MS);
  }
  for (const agent of released) {
    for (const action of random.pick([["join"], ["release", "join"]] as const)) {
      atMs += 2 * CHANGE_MS;
      events.push({ atMs, agent, action });
    }
  }
  const agents = scenario.agents.map((agent) => ({ ...agent, standby: undefined }));
  return { ...scenario, agents, events };
}
