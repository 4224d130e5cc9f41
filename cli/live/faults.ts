/** Plays a scenario's scripted faults on a live fleet, as far as that can be done. */
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import { duration } from "../../report/numbers.ts";
import type { Fault } from "../../scenario/scenario.ts";
import { type Playback, REAL_METER, type Stage } from "./events.ts";

const LONGEST_TIMER_MS = 2 ** 31 - 1;
const SIMULATED_FIELDS = ["oneWay", "afterActs", "inWrite", "everyMs", "spreadMs"] as const;

/** Why a fault cannot be played, or undefined. */
function obstacleTo(fault: Fault, { plan, fleet, switches, meter }: Stage): string | undefined {
  const field = SIMULATED_FIELDS.find((name) => fault[name] !== undefined && fault[name] !== false);
  if (fault.fault === "storm" || fault.fault === "set-stopped") return "only the simulator has that fault";
  if (field) return `only the simulator has ${field}`;
  if (fault.forMs === undefined) return "it has no forMs";
  if (fault.fault === "meter-silent" && !meter) return REAL_METER;
  if ((fault.peer ?? fault.group) !== undefined && !switches.links)
    return "only the built-in broker can cut links";
  const index = plan.scenario.agents.findIndex(({ id }) => id === fault.agent);
  if ((fault.fault === "bit-flip" || fault.fault === "cut-off") && !fleet.isNode(index))
    return "only a Node agent's records and connection can be reached";
  return undefined;
}

/** The links that a fault cuts, each with its lower end first. */
function linksOf({ agent, peer, group }: Fault, { scenario, graph }: Plan): number[][] {
  const ids = scenario.agents.map(({ id }) => id);
  const isCut = (i: number, j: number): boolean =>
    group
      ? group.includes(ids[i]) !== group.includes(ids[j])
      : [i, j].every((k) => [agent, peer].includes(ids[k]));
  return ids.flatMap((_, i) => neighborsOf(graph, i).flatMap((j) => (i < j && isCut(i, j) ? [[i, j]] : [])));
}

/** Those that cannot be played are among the `refusals` from the start. */
export function playFaults(stage: Stage, signal: AbortSignal): Playback {
  const { plan, fleet, switches, meter } = stage;
  /** For each board and link, how many faults hold it down. */
  const causes = new Map<string, number>();
  function isDown(ends: (number | "broker")[], change: number): boolean {
    const count = (causes.get(ends.join()) ?? 0) + change;
    causes.set(ends.join(), count);
    return count > 0;
  }

  async function apply(fault: Fault, change: number): Promise<void> {
    if (fault.fault === "meter-silent") {
      await meter?.silence(change);
      return;
    }
    if ((fault.peer ?? fault.group) !== undefined) {
      for (const [from, to] of linksOf(fault, plan))
        switches.links?.setCut(from, to, isDown([from, to], change));
      return;
    }
    const hit = plan.scenario.agents.flatMap(({ id }, i) => (id === (fault.agent ?? id) ? i : []));
    if (fault.fault === "cut-off") return fleet.setCutOff(hit[0], isDown([hit[0], "broker"], change));
    await Promise.all(hit.map((i) => switches.setPower(i, !isDown([i], change))));
    if (change > 0 && fault.fault === "wipe") fleet.wipe(hit[0]);
    if (change > 0 && fault.fault === "bit-flip") fleet.flipBit(hit[0]);
  }

  const wait = (ms = 0): Promise<boolean> =>
    sleep(Math.min(ms, LONGEST_TIMER_MS), true, { signal }).catch(() => false);

  async function play(fault: Fault): Promise<void> {
    if (!(await wait(fault.atMs))) return;
    await apply(fault, 1);
    if (!(await wait(fault.forMs))) return;
    await apply(fault, -1);
    playback.left--;
  }

  const refusals: string[] = [];
  const playable = plan.faults.filter((fault) => {
    const obstacle = obstacleTo(fault, stage);
    if (obstacle) refusals.push(`The ${fault.fault} at ${duration(fault.atMs)} is not played: ${obstacle}.`);
    return !obstacle;
  });
  setMaxListeners(0, signal);
  const playback: Playback = { left: playable.length, refusals, ended: Promise.all(playable.map(play)) };
  return playback;
}
