/** Each rule of version 1's audit, on reports that are written by hand. */
import { describe, expect, test } from "vitest";
import { GONE, LEAVING } from "../../../firmware/v1/ledger/fleet-config.ts";
import {
  auditAgent,
  auditLink,
  halfDoneReason,
  isSettled,
  leavingBeside,
  sheddingOf,
  strandedReason,
} from "../../../protocol/v1/audit.ts";
import { fleet, plan, report, turn } from "./reports.ts";

/** The total has fallen by 25, out of a room of 45. */
const SHEDS = { terms: [1, 65, 1, 45, 455] };

const central = { ...plan, fleet: { ...plan.fleet, keeper: 1 } };

describe("one report", () => {
  test.each([
    [0, {}],
    [0, { setpointUnits: undefined }],
    [0, { setpointUnits: 15 }],
    [0, { local: [1, 30] }],
    [0, { setpointUnits: 12, local: [1, 12] }],
    [0, { setpointUnits: 10, serial: 0 }],
    [0, { shareUnits: 34, link: { totalUnits: 4 } }],
    [0, { setpointUnits: 33, link: { creditedUnits: 5, paidUnits: 2 } }],
    [0, { ...SHEDS, shareUnits: 5, setpointUnits: 15 }],
  ])("of board %d with %j is sound", (index, fields) => {
    expect(auditAgent(plan, report(index, fields))).toBeUndefined();
  });

  test.each([
    [0, { shareUnits: 31 }, "its share (31) is not its start plus its link totals (30)"],
    [0, { local: [1, 29] }, "its setpoint (30) is above its max (29)"],
    [0, { setpointUnits: 14 }, "its setpoint (14) is below its min (15)"],
    [0, { setpointUnits: 31 }, "its setpoint (31) is above what it holds (30)"],
    [0, { serial: 0 }, "its setpoint (30) is above what it holds (10)"],
    [0, { confirmed: false }, "its setpoint (30) is above what it holds (10)"],
    [1, turn(1, LEAVING), "its setpoint (30) is above what it holds (10)"],
    [0, { setpointUnits: 15, link: { paidUnits: 16 } }, "its setpoint (15) is above what it holds (14)"],
    [
      1,
      { ...SHEDS, setpointUnits: 15, link: { paidUnits: 16 } },
      "its setpoint (15) is above what it holds (14)",
    ],
  ])("of board %d with %j is a breach", (index, fields, breach) => {
    expect(auditAgent(plan, report(index, fields))).toBe(`${"abc"[index]}: ${breach}.`);
  });
});

describe("a link's ends", () => {
  const near = report(0, { link: { totalUnits: 5 } });

  test("must hold opposite totals", () => {
    expect(
      [-5, -3].map((totalUnits) => auditLink(plan, near, 0, report(1, { link: { totalUnits } }))),
    ).toEqual([
      undefined,
      "link a–b: at epoch 1, sequence number 5, a has booked 5 coming in, but b has booked 3 going out.",
    ]);
  });

  test.each([{ epoch: 2 }, { life: 9 }, { link: { sequence: 6 } }, { link: { joined: false } }])(
    "are not compared if one has %j",
    (fields) => {
      const far = report(1, fields);
      expect([auditLink(plan, near, 0, far), auditLink(plan, far, 0, near)]).toEqual([undefined, undefined]);
    },
  );
});

describe("the keeper's total", () => {
  const NEWER = { terms: [1, 80, 0, 0, 0] };
  const OLD = { terms: plan.fleet.terms };
  const spare = (spareUnits) => ({ ...SHEDS, spareUnits });

  test.each([
    ["as planned", fleet({}, {}, null), true, []],
    ["without the keeper", fleet({}, null), false, [0]],
    ["with a keeper that has no record", fleet({}, { serial: 0 }), false, [0]],
    ["stored by a neighbor", fleet(NEWER, {}, {}, null), true, []],
    ["that its neighbor lacks", fleet(NEWER, {}, OLD), false, [1]],
    ["beside a silent neighbor", fleet(NEWER, {}, null), false, [1]],
    ["that its neighbor could not store", fleet(NEWER, {}, { serial: 0 }), false, [1]],
    ["beside no member", fleet(turn(1, LEAVING), {}, null), true, []],
    ["shed by all", fleet(spare(15)), true, []],
    ["shed with more spare than there was room", fleet(spare(15), spare(16)), false, []],
    ["that some have yet to shed", fleet(SHEDS, {}, OLD, null), false, [1, 2]],
    ["that a wiped board has not set", fleet(SHEDS, {}, {}, { setpointUnits: undefined }), false, [2]],
    ["shed, but not stored", fleet(SHEDS, {}, { serial: 0 }), false, [1]],
    [
      "shed by all but one that is gone",
      fleet({ terms: [...SHEDS.terms, 2, 0, 0, GONE] }, {}, {}, null),
      true,
      [],
    ],
  ])("%s", (_, reports, inForce, waitingFor) => {
    expect(sheddingOf(plan, reports)).toEqual({ inForce, waitingFor });
  });

  test("is not in force while neither of a keeper's two neighbors is heard", () => {
    expect(sheddingOf(central, fleet(NEWER, null, {}, null))).toEqual({ inForce: false, waitingFor: [0, 2] });
  });

  test("needs only one of the keeper's neighbors to store it", () => {
    expect(sheddingOf(central, fleet(NEWER, null)).inForce).toBe(true);
  });
});

test("a board without a record is held up by a leaving neighbor, unless it is the keeper", () => {
  const heldUp = (index, leaving, serial) =>
    leavingBeside(plan, report(index, { ...turn(leaving, LEAVING), serial }));
  expect([heldUp(1, 2, 0), heldUp(1, 2, 1), heldUp(0, 1, 0)]).toEqual([[2], [], []]);
  expect(halfDoneReason("c")).toContain("Finish the leave or release of c");
  expect(strandedReason(["a", "b"])).toMatch(/^An operator is needed.* a and b\.$/);
});

describe("a fleet", () => {
  const owing = (paidUnits, fields) => [
    { link: { totalUnits: -20, paidUnits }, ...fields },
    { link: { totalUnits: 20, creditedUnits: paidUnits }, ...fields },
  ];

  test.each([
    ["at rest", fleet({}), true],
    ["whose giver is down to its min", fleet({}, ...owing(15)), true],
    ["whose giver could pay more", fleet({}, ...owing(14)), false],
    [
      "whose giver is down to a raised min",
      fleet({ terms: [1, 90, 0, 0, 0, 0, 1, 0, 0] }, ...owing(14)),
      true,
    ],
    [
      "that has paid in full",
      fleet({}, { link: { totalUnits: -4, paidUnits: 4 } }, { link: { totalUnits: 4, creditedUnits: 4 } }),
      true,
    ],
    ["without a board that has left", fleet(turn(2, LEAVING), {}, {}, null), true],
    ["that sheds", fleet(SHEDS), false],
  ])("%s is settled: %s", (_, reports, settled) => {
    expect(isSettled(plan, reports)).toBe(settled);
  });

  test("is not settled without the report of a board that comes before the keeper", () => {
    expect(isSettled(central, fleet({}, null))).toBe(false);
  });

  test.each([
    null,
    { serial: 0 },
    { atRest: false },
    { unsaved: true },
    { confirmed: false },
    { epoch: 2 },
    { terms: [1, 90, 0, 0, 0] },
    { link: { dropped: true } },
    { link: { sequence: 6 } },
    { link: { paidUnits: 4 } },
  ])("is not settled if a board has %j", (fields) => {
    const fleets = [fleet({}, fields), fleet({}, {}, fields), fleet({}, {}, {}, fields)];
    expect(fleets.map((reports) => isSettled(plan, reports))).toEqual([false, false, false]);
  });
});
