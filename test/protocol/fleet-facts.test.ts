import { describe, expect, test } from "vitest";
import { FENCED, GONE, MEMBER, STANDBY } from "../../firmware/ledger/membership.ts";
import {
  ANNOUNCED,
  behindTotal,
  factsOf,
  holdingSeenOf,
  holdsFact,
  totalOf,
} from "../../protocol/fleet-facts.ts";
import { fleet, plan, report, standing, under } from "./reports.ts";

const LOWER = under(60);
const [FACT] = LOWER.facts;

test("the fleet's facts are the newest that any board knows", () => {
  const totals = [fleet(), fleet(under(45, 90, 2), null, LOWER)].map((reports) =>
    totalOf(plan, factsOf(reports)),
  );
  expect(totals).toEqual([90, 45]);
});

test("an announced raise follows a total's ceiling, and changes neither the total nor who is behind it", () => {
  const announced = { ...LOWER, facts: [[...FACT, 75]] };
  const reports = fleet(announced, announced);
  const facts = factsOf(reports);
  expect([facts[0][ANNOUNCED], totalOf(plan, facts), behindTotal(plan, reports)]).toEqual([75, 60, [2]]);
});

test.each([
  [LOWER, true],
  [under(45, 90, 2), true],
  [{ facts: [...standing(0, MEMBER).facts, FACT] }, true],
  [{ ...LOWER, unsaved: true, recorded: false }, true],
  [{ ...LOWER, unsaved: true }, false],
  [standing(0, STANDBY), false],
])("a board with %j holds a total: %s", (fields, holds) => {
  expect(holdsFact(report(0, fields), FACT)).toBe(holds);
});

test("any board that is heard holds a fact that does not exist, and a silent one holds none", () => {
  expect([
    holdsFact(report(0), undefined),
    holdsFact(undefined, undefined),
    holdsFact(undefined, FACT),
  ]).toEqual([true, false, false]);
});

test.each([
  [{ link: { paidParts: 3, creditedParts: 7 } }, 16],
  [{ recorded: false }, undefined],
  [null, undefined],
  [standing(0, STANDBY), 20],
  [standing(0, FENCED), undefined],
  [standing(0, GONE), undefined],
])("beside a neighbor with %j, a board can hold %s parts", (fields, parts) => {
  expect(holdingSeenOf(plan, fleet(fields, null), 1)).toBe(parts);
});

describe("the boards that a total waits for", () => {
  const beside = (index, value) => ({ ...LOWER, facts: [FACT, ...standing(index, value).facts] });
  const paid = (creditedParts, fields = LOWER) => ({ ...fields, link: { creditedParts } });

  test.each([
    ["it is the plan's", fleet(null), []],
    ["all keep to it", fleet(LOWER, LOWER, LOWER), []],
    ["one has not heard", fleet(LOWER, LOWER), [2]],
    ["one has not stored it", fleet(LOWER, { ...LOWER, unsaved: true }, LOWER), [1]],
    ["one still goes by more", fleet({ ...LOWER, limitUnits: 61 }, LOWER, LOWER), [0]],
    ["it is no lower, and one has stored it", fleet(null, under(90)), []],
    [
      "it is no lower, and none has a record to keep it in",
      fleet(null, { ...under(90), recorded: false }),
      [0, 1, 2],
    ],
    ["a silent one is gone", fleet(null, beside(0, GONE), LOWER), []],
    ["a silent one holds a part", fleet(null, paid(19), LOWER), [0]],
    [
      "a silent one's part is worth less than a unit",
      fleet(null, paid(19, under(45, 60)), under(45, 60)),
      [],
    ],
    ["a silent one holds nothing", fleet(null, paid(20), LOWER), []],
    ["a silent one's neighbor cannot say", fleet(null, { ...paid(20), recorded: false }, LOWER), [0]],
    ["a silent one holds nothing, but is a bridge", fleet(paid(20), null, LOWER), [1]],
    [
      "a silent one holds nothing, but a fenced one parts the rest",
      fleet(null, paid(20), beside(2, FENCED)),
      [0],
    ],
  ])("if %s", (_, reports, indices) => {
    expect(behindTotal(plan, reports)).toEqual(indices);
  });
});
