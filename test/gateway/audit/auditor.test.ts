/** What the auditors of both versions share, and the verdict, on reports that are written by hand. */
import { describe, expect, test } from "vitest";
import { GONE } from "../../../firmware/ledger/membership.ts";
import { Auditor } from "../../../gateway/audit/auditor.ts";
import { judge, strangers, VERDICT_WORDS } from "../../../gateway/audit/verdict.ts";
import { fleet, plan, report, standing } from "../../protocol/reports.ts";
import { hearing, METER, reading } from "./by-hand.ts";

const OFFLINE = { type: "offline", board: 0 };
const GARBLED = { type: "report", board: 0, fields: [1] };
const LOST = { type: "broker", connected: false };
const foreign = (board, more) => ({ type: "foreign", board, plan: "abc", online: true, ...more });
const retained = (fields) => report(0, { retained: true, ...fields });

describe("a board", () => {
  const CONTACTS = [
    ["missing", []],
    ["live", [report(0)]],
    ["stale", [report(0, { atMs: -1 })]],
    ["offline", [report(0, { atMs: -1 }), OFFLINE]],
    ["offline", [OFFLINE, retained()]],
    ["offline", [OFFLINE, LOST]],
    ["live", [OFFLINE, report(0)]],
    ["unreadable", [report(0), GARBLED]],
    ["retained", [retained()]],
    ["retained", [report(0), retained()]],
    ["live", [report(0), retained({ nth: 0 })]],
    ["live", [retained(), report(0, { nth: 0 })]],
    ["retained", [report(0), LOST]],
  ];

  test.each(CONTACTS)("is %s, also to an auditor that has heard only the recap", (contact, heard) => {
    const auditor = hearing(heard);
    const next = hearing(auditor.recap(40_000));
    for (const one of [auditor, next])
      expect([one.contactOf(0, 50_000), one.hearsAny(50_000)]).toEqual([contact, contact === "live"]);
    expect([next.reports, next.connected]).toEqual([auditor.reports, !heard.includes(LOST)]);
  });

  test("is not taken back to an older report, unless that is of a new life", () => {
    const latest = (life) => {
      const { reports, counts } = hearing([report(0, { nth: 5 }), report(0, { nth: 4, life })]);
      return [reports[0].number, counts.reports];
    };
    expect([latest(1), latest(2)]).toEqual([
      [5, 1],
      [4, 2],
    ]);
  });

  test.each([
    [{}, true],
    [{ retained: true }, false],
    [{ nth: 2 }, false],
  ])("answers a claim with a report that has %j: %s", (fields, isProven) => {
    const heard = [
      report(1),
      report(0, { link: { creditedParts: 1 } }),
      report(1),
      report(1, { atMs: 1000, ...fields }),
    ];
    expect(hearing(heard).breaches.has("payment 1 0")).toBe(isProven);
  });

  test("keeps its first breach", () => {
    const { breaches } = hearing([31, 32].map((atMs) => report(0, { atMs, setpointUnits: atMs })));
    expect([...breaches.values()]).toEqual([{ atMs: 31, text: expect.stringContaining("(31)") }]);
  });
});

test("a recap holds the readings and the strangers, in the order of time", () => {
  const heard = [reading(1, 60), report(1, { atMs: 2 }), foreign(0, { atMs: 3 }), report(0, { atMs: 4 })];
  expect(
    hearing(heard, { meter: METER })
      .recap(9)
      .map(({ atMs }) => atMs),
  ).toEqual([1, 2, 3, 4]);
  expect(hearing([reading(1, 60)]).recap(9)).toEqual([]);
});

test("rounds are counted through the epochs", () => {
  const rounds = [
    [1, 5],
    [1, 7],
    [1, 6],
    [2, 3],
    [3, 1],
    [2, 9],
  ];
  const { progress } = hearing(rounds.map(([epoch, round]) => report(0, { epoch, round })));
  expect(progress).toEqual({ epoch: 3, round: 1, earlierRounds: 10 });
});

test("each round that is added up counts once", () => {
  const rounds = [{}, {}, { round: 6 }, { round: 6, epoch: 2 }];
  expect(hearing(rounds.flatMap((all) => fleet(all, all, all))).counts.roundSums).toBe(3);
});

test("a claim counts only between boards that are not gone", () => {
  const claims = [
    [0, 1],
    [1, 2],
    [2, 1],
  ].map(([taker, giver]) => ({ taker, giver }));
  const auditor = { claims: () => claims, isGone: (index) => index === 2 };
  expect(Auditor.prototype.openClaims.call(auditor)).toEqual([claims[0]]);
});

describe("a board of another plan", () => {
  const named = (heard, nowMs, setup) =>
    strangers(hearing(heard, setup), nowMs).map(
      (text) => text.match(/\(abc, not 25\).* place of (.*?)\./)[1],
    );

  test("is named until it goes, or until the broker's word is old and explains nothing", () => {
    const heard = [report(0), foreign(0), foreign(1), foreign(3)];
    expect([named(heard, 50_000), named(heard, 50_001)]).toEqual([["a, b and number 4"], ["b"]]);
    expect(named(heard, 50_001, { version: 1 })).toEqual([]);
    expect(named([foreign(0, { atMs: 9 })], 50_009, { version: 1 })).toEqual(["a"]);
    expect(named([foreign(0), foreign(0, { online: false })], 0)).toEqual([]);
  });

  test("is one of the latest hundred", () => {
    const { foreign: known } = hearing([...Array(100).keys(), 0, 100].map((board) => foreign(board)));
    expect([known.size, known.has("abc/0"), known.has("abc/1")]).toEqual([100, true, false]);
  });
});

describe("the verdict", () => {
  const verdictOf = (heard, nowMs = 0, wasKept = undefined, setup = {}) => {
    const { verdict, reasons } = judge(hearing(heard, setup), nowMs, wasKept);
    return [verdict, ...reasons];
  };

  test.each([
    [fleet(), ["kept"]],
    [fleet(null, standing(0, GONE)), ["kept"]],
    [fleet(null, null), ["unknown", "No report has come from a and b."]],
    [fleet({ atMs: -50_001 }), ["unknown", "For over 50 s no report has come from a."]],
    [
      [...fleet(), LOST],
      ["unknown", "The gateway has lost the broker."],
    ],
    [
      fleet({ maxUnits: 29 }, null),
      ["broken", "a: its setpoint (30) is above its max (29).", "No report has come from b."],
    ],
  ])("follows from the breaches, and then from what is not known", (heard, expected) => {
    expect(verdictOf(heard)).toEqual(expected);
  });

  test("of kept stands through a young claim, but is not first reached with one", () => {
    const heard = fleet({ link: { creditedParts: 1 } });
    const verdicts = [
      [0, undefined],
      [1499, true],
      [1500, true],
    ].map(([nowMs, wasKept]) => verdictOf(heard, nowMs, wasKept, { newsMs: 500 }));
    const unknown = ["unknown", "A neighbor has credited a payment not yet reported by b."];
    expect(verdicts).toEqual([unknown, ["kept"], unknown]);
  });

  test.each([
    [20, "19"],
    [22, "And 2 more."],
  ])("gives twenty reasons of %d", (count, last) => {
    const auditor = hearing(fleet());
    for (let i = 0; i < count; i++) auditor.breaches.set(i, { text: `${i}` });
    expect(judge(auditor, 0).reasons.slice(19).join()).toBe(count > 20 ? `19,${last}` : last);
  });

  test("is broken while the mins are above what a meter leaves", () => {
    const { verdict, reasons } = judge(hearing([reading(0, 29)], { meter: METER }), 3000);
    expect([VERDICT_WORDS[verdict], reasons[0]]).toEqual([
      "Broken",
      expect.stringContaining("The mins add up"),
    ]);
  });

  test("claims no more than the plan promises", () => {
    const [hard, soft] = [undefined, "a penalty"].map((sumOnly) =>
      judge(hearing(fleet(), { plan: { ...plan, sumOnly } }), 0),
    );
    expect(hard).toMatchObject({
      promises: ["exact sum", "never over"],
      meaning: "No more is handed out than there is.",
    });
    expect(soft).toMatchObject({
      promises: ["exact sum"],
      meaning: expect.stringContaining("carry no promise"),
    });
  });
});
