/** Plays faults on the clock. Every fault ends: one with no length, once the rest have settled around it. */
import type { Fault } from "../../scenario/scenario.ts";
import { list } from "../../scenario/wording.ts";
import type { Mark } from "../history.ts";
import type { Board } from "./board.ts";
import type { World } from "./world.ts";

/** A fault that `isPatient` waits until its board could be rebuilt, and is dropped if that time never comes. */
export type PlannedFault = Fault & { isPatient?: boolean };

/** Starts a fault, and returns what ends it. `index` is its agent's. */
type Start = (world: World, fault: Fault, index: number) => () => void;

/** With a fuse the power fails in the midst of the board's work; if it has none to do, a little later. */
function outage(harm?: (board: Board) => void): Start {
  return (world, { afterActs, inWrite }, index) => {
    let restore: (() => void) | undefined;
    const cut = (): (() => void) => {
      if (restore) return restore;
      restore = world.cutPower(index);
      harm?.(world.boards[index]);
      return restore;
    };
    if ((afterActs ?? inWrite) === undefined) return cut();
    world.boards[index].failAt({ afterActs, inWrite });
    world.clock.after(world.site.storeMs, cut);
    return () => cut()();
  };
}

const powerCut: Start = (world, fault, index) => {
  const end = outage()(world, fault, index);
  const { everyMs } = fault;
  if (everyMs === undefined) return end;
  let over = false;
  const reboot = (): void => {
    if (over) return;
    world.cutPower(index)();
    world.clock.after(everyMs, reboot);
  };
  world.unsteady[index]++;
  world.clock.after(0, end);
  world.clock.after(everyMs, reboot);
  return () => {
    over = true;
    world.unsteady[index]--;
  };
};

const blackout: Start = (world, { spreadMs = 0 }) => {
  const restores = world.boards.map((_, i) => world.cutPower(i));
  return () => {
    for (const restore of restores) {
      world.disturbances++;
      world.clock.after(world.random.between(0, spreadMs), () => {
        restore();
        world.disturbances--;
      });
    }
  };
};

const cutOff: Start = (world, _fault, index) => {
  world.cutOff[index]++;
  return () => world.cutOff[index]--;
};

function cutBetween(
  world: World,
  near: Set<number>,
  isFar: (i: number) => boolean,
  oneWay = false,
): () => void {
  return world.network.cut(
    (from, to) => (near.has(from) && isFar(to)) || (!oneWay && near.has(to) && isFar(from)),
  );
}

const cutLink: Start = (world, { peer, oneWay }, index) => {
  const far = world.site.ids.indexOf(peer as string);
  return cutBetween(world, new Set([index]), (i) => i === far, oneWay);
};

const partition: Start = (world, { group = [], oneWay }) => {
  const near = new Set(group.map((id) => world.site.ids.indexOf(id)));
  return cutBetween(world, near, (i) => !near.has(i), oneWay);
};

const storm: Start = ({ network: { storms } }, fault) => {
  storms.push(fault);
  return () => storms.splice(storms.indexOf(fault), 1);
};

function counted(field: "meterSilences" | "setStops"): Start {
  return (world) => {
    world[field]++;
    return () => world[field]--;
  };
}

const way = ({ oneWay }: Fault): string => (oneWay ? ", one way" : "");

const KINDS: Record<Fault["fault"], [Start, Mark["kind"], (fault: Fault) => string]> = {
  "power-cut": [
    powerCut,
    "power cut",
    ({ agent, everyMs }) => `${agent} ${everyMs ? `reboots every ${everyMs} ms` : "loses power"}`,
  ],
  wipe: [outage((board) => board.wipe()), "wipe", ({ agent }) => `${agent} loses its flash`],
  "bit-flip": [outage((board) => board.flipBit()), "wipe", ({ agent }) => `a bit flips in ${agent}'s record`],
  blackout: [blackout, "blackout", () => "every board loses power"],
  "cut-off": [cutOff, "partition", ({ agent }) => `${agent} loses the broker`],
  "cut-link": [cutLink, "partition", (fault) => `link ${fault.agent}–${fault.peer} is cut${way(fault)}`],
  partition: [
    partition,
    "partition",
    (fault) => `the links of ${list(fault.group ?? [], "and")} to the rest are cut${way(fault)}`,
  ],
  storm: [storm, "partition", () => "a storm upsets frames"],
  "meter-silent": [counted("meterSilences"), "partition", () => "the meter is silent"],
  "set-stopped": [counted("setStops"), "partition", () => "set is stopped"],
};

const MOST_TRIES = 2000;
/** Heartbeats for which the rest may go on working, once only lasting faults are left. */
const PATIENCE = 240;
/** Heartbeats in which a fleet that has settled writes nothing. */
const CALM = 2;

/** The faults of one run. `lastChangeMs` is when its last change begins. */
export function playFaults(world: World, faults: PlannedFault[], lastChangeMs = 0): void {
  const { clock, site, flashWear } = world;
  const lasting: (() => void)[] = [];
  const everyone = [...site.ids.keys()];
  const count = (change: number): void => {
    world.disturbances += change;
    world.faultsLeft += change;
  };
  count(faults.length);

  function begin(fault: PlannedFault, tries: number): void {
    const index = site.ids.indexOf(fault.agent as string);
    if (fault.isPatient && !world.canRebuild(index)) {
      if (tries < MOST_TRIES) clock.after(site.storeMs, () => begin(fault, tries + 1));
      else count(-1);
      return;
    }
    const [start, kind, describe] = KINDS[fault.fault];
    const mark = {
      kind,
      fromMs: clock.nowMs,
      toMs: clock.nowMs + (fault.forMs ?? 0),
      label: describe(fault),
    };
    world.marks.push(mark);
    const undo = start(world, fault, index);
    const end = (): void => {
      undo();
      mark.toMs = clock.nowMs;
      count(-1);
    };
    if (fault.forMs === undefined) lasting.push(end);
    else clock.after(fault.forMs, end);
  }

  /** `busy` are the boards that have not been calm yet. Parts of a split site take their turns at different times. */
  function awaitTheRest(beats: number, busy: number[]): void {
    const sinceMs = clock.nowMs - CALM * site.heartbeatMs;
    const stillBusy = busy.filter((i) => flashWear.lastWriteMs[i] >= sinceMs && world.isHealthy(i));
    const isCalm = stillBusy.length === 0;
    if (!(isCalm && world.hasSettledAroundFaults())) {
      if (beats < PATIENCE) {
        clock.after(site.heartbeatMs, () => awaitTheRest(beats + 1, isCalm ? everyone : stillBusy));
        return;
      }
      const symptom = isCalm ? "did not settle, or left their shares unused" : "never stopped writing flash";
      world.breach(`Beside a lasting fault, the healthy boards ${symptom}.`);
    }
    for (const end of lasting) end();
  }

  for (const fault of faults) clock.at(fault.atMs, () => begin(fault, 1));
  if (faults.every(({ forMs }) => forMs !== undefined)) return;
  const lastMs = faults.reduce((most, { atMs, forMs = 0 }) => Math.max(most, atMs + forMs), lastChangeMs);
  clock.at(lastMs + CALM * site.heartbeatMs, () => awaitTheRest(0, everyone));
}
