/** Draws faults, as the events that a scenario could have listed. */
import type { Random } from "../../plan/numerics/random.ts";
import type { Fault, Faults } from "../../scenario/scenario.ts";
import type { PlannedFault } from "./faults.ts";

/** What a fault can hit, and the fleet's sense of time. */
export interface Targets {
  ids: string[];
  neighborsOf(index: number): number[];
  quietMs: number;
  storeMs: number;
  timeoutMs: number;
  /** About how long the first rounds take. */
  busyMs: number;
  /** When something else happens. */
  causesMs: number[];
}

/** A fault without its time. */
export type Draw = (random: Random, targets: Targets) => Omit<Fault, "atMs">;

/** The power fails between two of the board's acts, or inside a flash write, or just after one. */
export const drawPowerCut: Draw = (random, { ids }) => ({
  fault: "power-cut",
  agent: random.pick(ids),
  ...(random.chance(0.5)
    ? { inWrite: random.chance(0.7) ? random.integer(0, 99) / 100 : 1 }
    : { afterActs: random.integer(0, 12) }),
});

export const drawBlackout: Draw = (_random, { quietMs }) => ({ fault: "blackout", spreadMs: 2 * quietMs });

/** One link, or all links between a group and the rest; in one direction or both. */
export const drawCut: Draw = (random, { ids, neighborsOf }) => {
  const from = random.integer(0, ids.length - 1);
  const to: number | undefined = random.pick(neighborsOf(from));
  const way = random.chance(0.4) && { oneWay: true };
  if (to !== undefined && random.chance(0.4))
    return { fault: "cut-link", agent: ids[from], peer: ids[to], ...way };
  const group = ids.filter((_, i) => i === from || (i !== to && random.chance(0.4)));
  return { fault: "partition", group, ...way };
};

export const drawWipe: Draw = (random, { ids }) => ({ fault: "wipe", agent: random.pick(ids) });

/** Half the faults fall while the first rounds run; the rest among the payments and changes that follow. */
export function drawTimes(random: Random, targets: Targets): { atMs: number; forMs: number } {
  const { quietMs, busyMs, storeMs, timeoutMs, causesMs } = targets;
  const atMs = random.chance(0.5)
    ? quietMs + random.between(0, busyMs)
    : random.pick([0, ...causesMs]) + random.next() ** 2 * (quietMs + busyMs + 4 * storeMs);
  // From well under the timeout to well over it.
  return { atMs: Math.ceil(atMs), forMs: Math.ceil(timeoutMs * 2 ** random.between(-5, 2)) };
}

const COUNTED: Record<keyof Faults, Draw> = {
  powerCuts: drawPowerCut,
  blackouts: drawBlackout,
  partitions: drawCut,
  wipes: drawWipe,
};

/** A scenario's `faults`. Its wipes are patient, so that the fleet never needs an operator for them. */
export function countedFaults(random: Random, targets: Targets, counts: Faults = {}): PlannedFault[] {
  return Object.entries(COUNTED).flatMap(([name, draw]) =>
    Array.from({ length: counts[name as keyof Faults] ?? 0 }, () => ({
      ...drawTimes(random, targets),
      ...draw(random, targets),
      isPatient: name === "wipes",
    })),
  );
}
