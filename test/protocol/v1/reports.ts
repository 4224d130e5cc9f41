/** A version 1 plan and reports that are written by hand. */
import {
  AT_REST,
  DROPPED,
  HAS_SETPOINT,
  IS_CONFIRMED,
  JOINED,
  UNSAVED,
} from "../../../firmware/v1/wire/report.ts";
import { FORMAT } from "../../../firmware/wire/packing.ts";
import { fromLogged } from "../../../gateway/audit/v1/logged-plan.ts";

/** A line of three, with a as its keeper. Each starts with 30, and has a min of 15 and a lowest of 10. */
export const LOGGED = {
  ...{ id: 77, decimals: 0, keeper: 0, terms: [0, 90, 0, 0, 0], costCells: 0 },
  agents: [[1], [0, 2], [1]].map((neighbors, i) => ({
    ...{ id: "abc"[i], neighbors, start: 30, min: 15, lowest: 10, step: 1, on: 0 },
  })),
};
export const plan = fromLogged(LOGGED);

const LINK = { joined: true, dropped: false, sequence: 5, totalUnits: 0, paidUnits: 0, creditedUnits: 0 };

/** A board's report at rest, in which nothing has moved, but for these fields and those of its first link. */
export function report(index, { link, ...fields } = {}) {
  return {
    ...{ index, life: 100 + index, number: 1, atRest: true, unsaved: false, confirmed: true, serial: 1 },
    ...{ epoch: 1, round: 5, shareUnits: 30, setpointUnits: 30, floorUnits: 15, spareUnits: 0 },
    ...{ local: [0, 50], terms: LOGGED.terms },
    links: LOGGED.agents[index].neighbors.map((j, place) => ({
      ...{ ...LINK, peerLife: 100 + j },
      ...(place === 0 && link),
    })),
    ...fields,
  };
}

/** Each board's report, with the fields that all have and then its own. That of null is missing. */
export const fleet = (all, ...own) =>
  [0, 1, 2].map((i) => (own[i] === null ? undefined : report(i, { ...all, ...own[i] })));

/** Terms of version 1, in which a board has this turn. */
export const turn = (index, value, startShift = 0) => ({
  terms: [1, 90, 0, 0, 0, index, 0, startShift, value],
});

/** A report as its board would send it. */
export function fieldsOf(one) {
  const flags =
    one.atRest * AT_REST +
    one.unsaved * UNSAVED +
    one.confirmed * IS_CONFIRMED +
    (one.setpointUnits !== undefined) * HAS_SETPOINT;
  return [
    ...[FORMAT, LOGGED.id, one.life, one.number, flags, one.serial, 0, one.epoch, one.round, one.shareUnits],
    ...[one.setpointUnits ?? 0, 0, 0, 0, one.floorUnits, one.spareUnits, 0],
    ...one.links.flatMap((link) => [
      ...[link.peerLife, link.joined * JOINED + link.dropped * DROPPED, link.sequence],
      ...[link.totalUnits, link.paidUnits, link.creditedUnits],
    ]),
    ...one.local,
    ...one.terms,
  ];
}
