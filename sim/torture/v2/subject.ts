/** Version 2 under torture. */
import { CHANGES_AHEAD } from "../../../firmware/ledger/payments.ts";
import { fleetSettingsOf } from "../../../plan/agent-settings.ts";
import { Fleet } from "../../clocked/v2/fleet.ts";
import { NOISE, subjectFrom } from "../fleet-subject.ts";
import type { Subject } from "../subject.ts";
import { adapt } from "./random-fleet.ts";
import { STATES } from "./rare-states.ts";

/** On a clean channel, a settled fleet runs no round, sends no status and writes no flash, until a turn or rest ends. */
function watchRest(fleet: Fleet): () => string | undefined {
  const { plan, latest, flashWear } = fleet;
  const isWhole = fleet.holdsAllParts();
  const turns = (): string => latest.map((report) => report?.rank).join();
  const rounds = (): string => latest.map((report) => [report?.epoch, report?.round]).join();
  const turnsBefore = turns();
  let [statuses, hasTurned] = [0, false];
  fleet.watchers.push({
    onReport() {
      hasTurned ||= turns() !== turnsBefore;
    },
  });
  // What a board was paid is stored at leisure; on flash that has been busy, once the pace of `wearMs` has caught up.
  const isUnstored = (): boolean =>
    fleet.boards.some(({ program }) => Number(program?.agent.saveByMs) < Infinity);
  for (let waits = 0; waits < 2 || (waits < CHANGES_AHEAD && isUnstored()); waits++)
    fleet.runFor(fleetSettingsOf(plan).wearMs);
  fleet.watchers.push({
    onFrame(index, [to], frame) {
      if (frame.length !== plan.fleet.frameBytes && fleet.takesPart(index) && fleet.takesPart(to)) statuses++;
    },
  });
  const [roundsBefore, { writes }] = [rounds(), flashWear];
  return () => {
    if (!isWhole) return "At rest, the boards' holdings do not add up to the whole.";
    const isSilent =
      statuses === 0 && rounds() === roundsBefore && flashWear.writes === writes && fleet.isSettled();
    return isSilent || hasTurned || turns() !== turnsBefore ? undefined : NOISE;
  };
}

export function version2(): Subject {
  return subjectFrom({ states: STATES, adapt, watchRest, fleetOf: (plan) => new Fleet(plan) });
}
