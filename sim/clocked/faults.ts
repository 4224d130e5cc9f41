/** Puts a scenario's faults on the clock, at seeded times. Every fault ends. */
import { JOINING, LEAVING, standingOf, VERSION } from "../../firmware/ledger/fleet-config.ts";
import { expectedRounds } from "../../grade/forecast.ts";
import type { Faults } from "../../scenario/scenario.ts";
import type { Mark } from "../history.ts";
import type { World } from "./world.ts";

/** Starts a fault, and returns its label and what ends it; or undefined if it cannot happen yet. */
type Fault = (world: World) => [label: string, end: () => void] | undefined;

function anyBoard({ random, plan }: World): [index: number, id: string] {
  const index = random.integer(0, plan.startUnits.length - 1);
  return [index, plan.scenario.agents[index].id];
}

/** The power fails between two of the board's acts, or inside a flash write; if it is idle, a little later. */
const powerCut: Fault = (world) => {
  const { random, clock, plan } = world;
  const [index, id] = anyBoard(world);
  let restore: (() => void) | undefined;
  const cut = (): (() => void) => {
    restore ??= world.cutPower(index);
    return restore;
  };
  world.boards[index].failAt(random.chance(0.5) ? "write" : random.integer(0, 12));
  clock.after(plan.fleet.storeMs, cut);
  return [`${id} loses power`, () => cut()()];
};

const blackout: Fault = (world) => {
  const restores = world.boards.map((_, i) => world.cutPower(i));
  const restoreAll = (): void => {
    for (const restore of restores) {
      world.disturbances++;
      world.clock.after(world.random.integer(0, 2 * world.plan.fleet.quietMs), () => {
        restore();
        world.disturbances--;
      });
    }
  };
  return ["every board loses power", restoreAll];
};

/** One link, or all links between a group and the rest; in one direction or both. */
const partition: Fault = ({ plan, random, network }) => {
  const { neighbor, opposite } = plan.graph;
  if (neighbor.length === 0) return ["no link to cut", () => {}];
  const chosen = random.integer(0, neighbor.length - 1);
  const [from, to] = [neighbor[opposite[chosen]], neighbor[chosen]];
  const [oneLink, oneWay] = [random.chance(0.4), random.chance(0.4)];
  const inside = Array.from(plan.startUnits, (_, i) => i === from || (i !== to && random.chance(0.4)));
  const outward = [...neighbor.keys()].filter((end) =>
    oneLink ? end === chosen : inside[neighbor[opposite[end]]] && !inside[neighbor[end]],
  );
  const ends = oneWay ? outward : outward.flatMap((end) => [end, opposite[end]]);
  for (const end of ends) network.cuts[end]++;
  const [fromId, toId] = [from, to].map((i) => plan.scenario.agents[i].id);
  const what = outward.length === 1 ? `link ${fromId}–${toId} is cut` : `${outward.length} links are cut`;
  const mend = (): void => {
    for (const end of ends) network.cuts[end]--;
  };
  return [oneWay ? `${what}, one way` : what, mend];
};

/**
 * A wiped board is rebuilt from its neighbors, so they must hold what it held. This waits while another board
 * has no record, or a change is still spreading: losing both copies needs an operator.
 */
const wipe: Fault = (world) => {
  const { plan, latest, boards, neverOver } = world;
  const terms = latest[plan.fleet.keeper]?.terms ?? plan.fleet.terms;
  const isWhole = (i: number): boolean => {
    const standing = standingOf(terms, i);
    if (standing === LEAVING || standing === JOINING) return false;
    const report = latest[i];
    return (
      boards[i].powered && report?.terms[VERSION] === terms[VERSION] && (standing > 0 || report.serial > 0)
    );
  };
  if (!boards.every((_, i) => isWhole(i))) return undefined;
  const [index, id] = anyBoard(world);
  const hasWitness = latest[index]?.links.some((link) => link.joined);
  if (!hasWitness) return [`${id} has no neighbor to be rebuilt from, and is not wiped`, () => {}];
  const restore = world.cutPower(index);
  boards[index].slots = [undefined, undefined];
  latest[index] = undefined;
  // Its own max and cost went with the flash, and it boots at its planned min.
  neverOver.leastUnits[index] = Math.min(neverOver.leastUnits[index], plan.lowestUnits[index]);
  neverOver.mostUnits[index] = Math.max(neverOver.mostUnits[index], plan.maxUnits[index]);
  return [`${id} loses its flash`, restore];
};

const kinds: Record<keyof Faults, [Mark["kind"], Fault]> = {
  powerCuts: ["power cut", powerCut],
  blackouts: ["blackout", blackout],
  partitions: ["partition", partition],
  wipes: ["wipe", wipe],
};

/** Half the faults fall while the first rounds run; the rest among the payments and changes that follow. */
function startMs({ plan, random, network }: World): number {
  const { fleet, scenario } = plan;
  const roundMs =
    (scenario.channel?.delayMs?.[1] ?? 1) + Math.min(1, 10 * network.weather.loss) * fleet.retryMs;
  const busyMs = Math.min(60_000, (2 * fleet.hops + expectedRounds(plan)) * roundMs);
  if (random.chance(0.5)) return fleet.quietMs + random.between(0, busyMs);
  const causeMs = random.pick([0, ...(scenario.events ?? []).map((event) => event.atMs)]);
  return causeMs + random.between(0, 1) ** 2 * (fleet.quietMs + busyMs + 4 * fleet.storeMs);
}

/** A fault that could not start in this many tries is dropped, so that a fleet which is stuck ends its run. */
const MOST_TRIES = 2000;

function inject(world: World, kind: Mark["kind"], fault: Fault, tries = 1): void {
  const { clock, random } = world;
  const { storeMs, timeoutMs } = world.plan.fleet;
  const started = fault(world);
  if (!started) {
    if (tries < MOST_TRIES) clock.after(storeMs, () => inject(world, kind, fault, tries + 1));
    else world.disturbances--;
    return;
  }
  const [label, end] = started;
  // From well under the timeout to well over it.
  const lastingMs = Math.ceil(timeoutMs * 2 ** random.between(-5, 2));
  world.marks.push({ kind, fromMs: clock.nowMs, toMs: clock.nowMs + lastingMs, label });
  clock.after(lastingMs, () => {
    end();
    world.disturbances--;
  });
}

export function scheduleFaults(world: World): void {
  for (const [name, [kind, fault]] of Object.entries(kinds)) {
    for (let left = world.plan.scenario.faults?.[name as keyof Faults] ?? 0; left > 0; left--) {
      world.disturbances++;
      world.clock.at(startMs(world), () => inject(world, kind, fault));
    }
  }
}
