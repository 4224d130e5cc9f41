/**
 * An operator who works through a long outage: boards are away for many changes on end, records are lost meanwhile, and
 * `set` gives up. Then what one board knows is hidden from the next change, which short faults all but never arrange.
 */
import type { Random } from "../../../plan/numerics/random.ts";
import type { Change, Fault, Scenario, ScenarioEvent } from "../../../scenario/scenario.ts";

const TURN_MS = 15_000;

export function withOutage(random: Random, scenario: Scenario, someTotal: () => string): Scenario {
  const ids = scenario.agents.map(({ id }) => id);
  const turns = random.integer(3, 5);
  const fault = (kind: Fault["fault"], agent: string, forMs: number): Fault => ({
    atMs:
      TURN_MS * random.integer(1, turns) - random.pick([random.integer(0, TURN_MS), -random.integer(0, 200)]),
    fault: kind,
    agent,
    forMs,
  });
  const away = [random.pick(ids), random.pick(ids)];
  const events: ScenarioEvent[] = [
    ...away.map((id) =>
      fault(random.pick(["power-cut", "cut-off"] as const), id, random.integer(1, turns * TURN_MS)),
    ),
    ...ids.filter(() => random.chance(0.35)).map((id) => fault("wipe", id, random.integer(1, 1000))),
  ];
  const totalChance = random.pick([0.1, 0.9]);
  for (let turn = 1; turn <= turns; turn++) {
    const change: Change = random.chance(totalChance)
      ? { total: someTotal() }
      : { agent: random.pick(away), action: random.pick(["release", "release", "join"] as const) };
    events.push({ atMs: turn * TURN_MS, ...change });
    events.push({ atMs: (turn + 1) * TURN_MS - 1000, fault: "set-stopped", forMs: 500 });
  }
  const last = away.flatMap((agent): Change[] => [
    { agent, action: "release" },
    { agent, action: "join" },
  ]);
  if (totalChance < 0.5) events.push(...last.map((change) => ({ atMs: 2 * turns * TURN_MS, ...change })));
  const agents = scenario.agents.map((agent) => ({ ...agent, standby: undefined }));
  return { ...scenario, agents, events };
}
