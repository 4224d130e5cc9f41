/** A version 2 plan and reports that are written by hand. */
import { MEMBER } from "../../firmware/ledger/membership.ts";
import { AT_REST, HAS_RECORD, IS_CONFIRMED, JOINED, KNOWN, UNSAVED } from "../../firmware/wire/report.ts";

/** A line of three. Each has a lowest of 10 and starts with 20 parts, each worth a unit. */
export const plan = {
  ...{ planId: 77, decimals: 0, totalUnits: 90, lowestSumUnits: 30, wholeParts: 60, isSite: false },
  agents: [[1], [0, 2], [1]].map((neighbors, i) => ({
    ...{ id: "abc"[i], neighbors, startParts: 20, partsBefore: 20 * i, firstStanding: MEMBER },
    ...{ lowestUnits: 10, stepUnits: 1, onUnits: 0 },
  })),
};

const LINK = {
  joined: true,
  known: true,
  session: 7,
  generation: 0,
  totalUnits: 0,
  paidParts: 0,
  creditedParts: 0,
};

/** A board's report at rest, in which nothing has moved, but for these fields and those of its first link. */
export function report(index, { link, ...fields } = {}) {
  return {
    ...{
      index,
      life: 1,
      number: 1,
      atRest: true,
      unsaved: false,
      confirmed: true,
      recorded: true,
      epoch: 1,
      round: 5,
    },
    ...{ totalUnits: 90, limitUnits: 90, setpointUnits: 30, shareUnits: 30, maxUnits: 50, facts: [] },
    links: plan.agents[index].neighbors.map((_, place) => ({ ...LINK, ...(place === 0 && link) })),
    ...fields,
  };
}

export const standing = (index, value) => ({ facts: [[0, 1 + index, 1, value, 0]] });

/** Each board's report, with its own fields. That of null is missing. */
export const fleet = (...fields) =>
  [0, 1, 2].map((i) => (fields[i] === null ? undefined : report(i, fields[i])));

/** The operator's total, which has replaced one of `ceiling`. A board that has it goes by it, and uses a third. */
export const under = (totalUnits, ceiling = 90, version = 1) => ({
  ...{ facts: [[0, 0, version, totalUnits, ceiling]], totalUnits, limitUnits: totalUnits },
  ...{ setpointUnits: totalUnits / 3, shareUnits: totalUnits / 3 },
});

/** A report as its board would send it. */
export function fieldsOf(one) {
  const flags =
    one.atRest * AT_REST + one.unsaved * UNSAVED + one.confirmed * IS_CONFIRMED + one.recorded * HAS_RECORD;
  return [
    ...[one.life, one.number, flags, one.epoch, one.round, one.totalUnits, one.limitUnits, one.setpointUnits],
    [one.shareUnits, 0, 0, 0],
    [0, 10, one.maxUnits],
    one.facts,
    one.links.map((link) => [
      ...[link.joined * JOINED + link.known * KNOWN, link.session, link.generation],
      ...[link.totalUnits, link.paidParts, link.creditedParts],
    ]),
    one.stoodUntilMs,
  ];
}
