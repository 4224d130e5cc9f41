/** The states of a version 1 fleet in which its bugs have been, as its reports show them. */
import {
  JOINING,
  LEAVING,
  MIN_SHIFT,
  SHEDDING,
  standingOf,
  sumOfEntries,
  VERSION,
} from "../../../firmware/v1/ledger/fleet-config.ts";
import { timesGone } from "../../../firmware/v1/ledger/membership.ts";
import type { AgentReport } from "../../../protocol/v1/agent-report.ts";
import type { Fleet } from "../../clocked/v1/fleet.ts";
import type { Moment as AnyMoment, States } from "../rare-states.ts";

type Moment = AnyMoment<Fleet, AgentReport>;

const recovers = ({ now, before }: Moment): boolean => now.serial > 0 && !before.serial;
const lostItsRecord = ({ now, damage }: Moment): boolean => !now.serial && damage !== undefined;
const isKeeper = ({ fleet, now }: Moment): boolean => now.index === fleet.plan.fleet.keeper;
const hasNear = ({ near, now }: Moment, standing: number): boolean =>
  near.some((j) => standingOf(now.terms, j) === standing);

export const STATES: States<Fleet, AgentReport> = {
  "a board recovers from a torn write": (at) => recovers(at) && at.damage === "torn",
  "a board recovers from a flipped bit": (at) => recovers(at) && at.damage === "flipped",
  "a board recovers beside another that lost its record": (at) =>
    recovers(at) && at.damage !== undefined && at.near.some((j) => at.fleet.latest[j]?.serial === 0),
  "a board that joined from standby recovers": (at) =>
    recovers(at) && at.damage !== undefined && standingOf(at.fleet.plan.fleet.terms, at.now.index) > 0,
  "the keeper gets changed terms back": (at) =>
    recovers(at) && isKeeper(at) && at.damage === "wiped" && at.now.terms[VERSION] > 0,
  "a board recovers while the fleet sheds": (at) => recovers(at) && at.now.terms[SHEDDING] > 0,
  "a board has no record while a neighbor joins": (at) => lostItsRecord(at) && hasNear(at, JOINING),
  "a board has no record while a neighbor leaves": (at) => lostItsRecord(at) && hasNear(at, LEAVING),
  "a board without a record is in debt": ({ now }) => now.depth < 0,
  "a board is confirmed while the keeper is off": ({ fleet, now, before }) =>
    now.confirmed && !before.confirmed && !fleet.boards[fleet.plan.fleet.keeper].powered,
  "a board learns that it was released": ({ now, before }) =>
    !standingOf(before.terms, now.index) &&
    timesGone(now.terms, now.index) > timesGone(before.terms, now.index),
  "the total changes while the fleet sheds": ({ now, before }) =>
    before.terms[SHEDDING] > 0 && now.terms[SHEDDING] > 0 && now.terms[VERSION] > before.terms[VERSION],
  "the fleet sheds under a raised min": ({ now }) =>
    now.terms[SHEDDING] > 0 && sumOfEntries(now.terms, MIN_SHIFT) > 0,
  "a board skips a version of the terms": ({ now, before }) =>
    before.serial > 0 && now.terms[VERSION] > before.terms[VERSION] + 1,
  "a neighbor reboots again and again": ({ fleet, near, now, before }) =>
    near.some(
      (j, place) => fleet.unsteady[j] > 0 && now.links[place].peerLife !== before.links[place].peerLife,
    ),
};
