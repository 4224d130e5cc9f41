/** The states of a version 2 fleet on which its safety argument leans most, as its reports show them. */
import { KEY, TOTAL_KEY } from "../../../firmware/facts.ts";
import { FENCED, GONE } from "../../../firmware/ledger/membership.ts";
import { RESTING } from "../../../firmware/sites/offer.ts";
import type { AgentReport } from "../../../protocol/agent-report.ts";
import { factsOf, holdingOf, standingOf } from "../../../protocol/fleet-facts.ts";
import type { Fleet } from "../../clocked/v2/fleet.ts";
import type { Moment as AnyMoment, States } from "../rare-states.ts";

type Moment = AnyMoment<Fleet, AgentReport>;

const recovers = ({ now, before, damage }: Moment): boolean =>
  now.recorded && !before.recorded && damage !== undefined;
const standingBy = ({ fleet }: Moment, report: AgentReport, index: number): number =>
  standingOf(fleet.ledger, factsOf([report]), index);
const hasNear = (at: Moment, standing: number): boolean =>
  at.near.some((j) => standingBy(at, at.now, j) === standing);
const falls = ({ now, before }: Moment): boolean => now.totalUnits < before.totalUnits;

export const STATES: States<Fleet, AgentReport> = {
  "v2: a board boots from the copy of a damaged record": ({ now, damage }) =>
    now.recorded && damage === "flipped",
  "v2: a board recovers beside another that lost its record": (at) =>
    recovers(at) && at.near.some((j) => at.fleet.latest[j]?.recorded === false),
  "v2: a board that joined from standby recovers": (at) =>
    recovers(at) && at.fleet.ledger.agents[at.now.index].firstStanding > standingBy(at, at.now, at.now.index),
  "v2: a board gets a changed total back": (at) =>
    recovers(at) && at.now.facts.some((fact) => fact[KEY] === TOTAL_KEY),
  "v2: a board recovers beside one that is gone": (at) => recovers(at) && hasNear(at, GONE),
  "v2: a board has no record while a neighbor is being released": (at) =>
    !at.now.recorded && hasNear(at, FENCED),
  "v2: a board without a record is in debt": ({ fleet, now }) =>
    !now.recorded && now.links.every((link) => link.known) && holdingOf(fleet.ledger, now) < 0,
  "v2: a board learns that it was released": (at) =>
    standingBy(at, at.before, at.now.index) < FENCED && standingBy(at, at.now, at.now.index) === GONE,
  "v2: a released board joins again": (at) =>
    standingBy(at, at.now, at.now.index) < FENCED &&
    at.now.links.some((link) => link.joined && link.generation > 0) &&
    !hasNear(at, GONE),
  "v2: the total falls while a neighbor is off": (at) =>
    falls(at) && at.near.some((j) => !at.fleet.boards[j].powered),
  "v2: a board hears of a total that is already in force": (at) =>
    falls(at) && at.fleet.neverOver.totalUnits < at.before.totalUnits,
  "v2: the total falls while a slow device follows": (at) =>
    falls(at) &&
    at.fleet.neverOver.drawnUnits().some((units, i) => units > at.fleet.neverOver.setpointUnits[i]),
  "v2: a board falls back while others hear the meter": (at) =>
    falls(at) && at.fleet.meter !== undefined && at.fleet.cutOff[at.now.index] > 0,
  "v2: a device is stopped while a neighbor is out of reach": ({ now, before }) =>
    now.rank === RESTING && before.rank !== RESTING && now.links.some((link) => !link.known),
  "v2: a neighbor reboots again and again": ({ fleet, near, now, before }) =>
    near.some(
      (j, place) => fleet.unsteady[j] > 0 && now.links[place].session !== before.links[place].session,
    ),
};
