/** Each rule of version 2's audit, on reports that are written by hand. */
import { describe, expect, test } from "vitest";
import { FENCED, GONE, MEMBER, STANDBY } from "../../firmware/ledger/membership.ts";
import { Claims } from "../../gateway/audit/claims.ts";
import { auditAgent, auditLink, isSettled } from "../../protocol/audit.ts";
import { fleet, plan, report, standing, under } from "./reports.ts";

describe("one report", () => {
  test.each([
    {},
    { setpointUnits: 10 },
    { maxUnits: 30 },
    { shareUnits: 34, link: { totalUnits: 4 } },
    { shareUnits: 20, totalUnits: 60 },
    { setpointUnits: 10, link: { paidParts: 20 } },
    { setpointUnits: 10, recorded: false, link: { paidParts: 21 } },
    { setpointUnits: 10, confirmed: false, link: { paidParts: 21 } },
  ])("with %j is sound", (fields) => {
    expect(auditAgent(plan, report(0, fields))).toBeUndefined();
  });

  test.each([
    [{ shareUnits: 31 }, "its share (31) is not its start plus its link totals (30)"],
    [{ maxUnits: 29 }, "its setpoint (30) is above its max (29)"],
    [{ setpointUnits: 9 }, "its setpoint (9) is below its min (10)"],
    [{ link: { paidParts: 21 } }, "it has paid out more than it held"],
    [{ setpointUnits: 31 }, "its setpoint (31) is above what it holds (30)"],
    [{ limitUnits: 60 }, "its setpoint (30) is above what it holds (20)"],
    [{ recorded: false }, "its setpoint (30) is above what it holds (10)"],
    [{ confirmed: false }, "its setpoint (30) is above what it holds (10)"],
    [standing(0, STANDBY), "its setpoint (30) is above what it holds (10)"],
  ])("with %j is a breach", (fields, breach) => {
    expect(auditAgent(plan, report(0, fields))).toBe(`a: ${breach}.`);
  });

  test("of a site has no share to add up", () => {
    expect(auditAgent({ ...plan, isSite: true }, report(0, { shareUnits: 31 }))).toBeUndefined();
  });
});

describe("a link's ends", () => {
  const [near, far] = [{ totalUnits: 5 }, { totalUnits: -3 }];

  test("must hold opposite totals", () => {
    expect(
      auditLink(plan, report(0, { link: near }), report(1, { link: { totalUnits: -5 } })),
    ).toBeUndefined();
    expect(auditLink(plan, report(0, { link: near }), report(1, { link: far }))).toBe(
      "link a–b: at epoch 1, round 5, a has booked 5 coming in, but b has booked 3 going out.",
    );
  });

  test.each([{ round: 6 }, { epoch: 2 }, { link: { session: 8 } }, { link: { joined: false } }])(
    "are not compared if one has %j",
    (fields) => {
      const ends = [report(0, { link: near }), report(1, { ...fields, link: { ...far, ...fields.link } })];
      expect([auditLink(plan, ...ends), auditLink(plan, ...ends.reverse())]).toEqual([undefined, undefined]);
    },
  );
});

describe("a fleet", () => {
  const apart = { link: { joined: false } };

  test("is settled when all rest, with every payment credited", () => {
    expect(isSettled(plan, fleet({ link: { paidParts: 4 } }, { link: { creditedParts: 4 } }))).toBe(true);
  });

  test.each([
    null,
    { recorded: false },
    { atRest: false },
    { unsaved: true },
    { confirmed: false },
    { epoch: 2 },
    { round: 6 },
    { totalUnits: 60 },
    { link: { paidParts: 4 } },
    standing(1, MEMBER),
  ])("is not settled if a board has %j", (fields) => {
    expect(
      [fleet(fields), fleet({}, fields), fleet({}, {}, fields)].map((one) => isSettled(plan, one)),
    ).toEqual([false, false, false]);
  });

  test("is not settled while one fact of several has yet to spread", () => {
    const [one, other] = [0, 1].map((index) => standing(index, MEMBER).facts[0]);
    expect(isSettled(plan, fleet({ facts: [one, other] }, { facts: [one] }, { facts: [one] }))).toBe(false);
  });

  test("is settled without a fenced board, once its neighbor has let go of it", () => {
    const fence = standing(0, FENCED);
    expect(isSettled(plan, fleet(null, { ...fence, ...apart }, fence))).toBe(true);
    expect(isSettled(plan, fleet(null, fence, fence))).toBe(false);
  });

  test("is not settled while a total may yet come by way of a board that is gone", () => {
    const gone = [1, 2].map((index) => standing(index, GONE).facts[0]);
    const facts = [...gone, ...under(60).facts];
    const reports = fleet({ facts: gone, ...apart }, { facts: gone }, { facts });
    const isCut = (one, other) => one + other !== 3;
    expect([isSettled(plan, reports), isSettled(plan, reports, isCut)]).toEqual([false, true]);
    expect(isSettled(plan, fleet({ facts, ...apart }, { facts }, { facts }))).toBe(true);
  });

  test("is settled without a fence that only a board out of reach knows of", () => {
    const canTalk = (one, other) => one > 0 && other > 0;
    expect(isSettled(plan, fleet(standing(2, FENCED), apart), canTalk)).toBe(true);
  });

  test("is settled around a board that cannot be reached, whatever that has last said", () => {
    const canTalk = (one, other) => one > 0 && other > 0;
    const last = { atRest: false, ...standing(0, MEMBER) };
    expect([apart, {}].map((next) => isSettled(plan, fleet(last, next), canTalk))).toEqual([true, false]);
  });
});

describe("a credit that is ahead of its payment", () => {
  const taking = (fields) => report(0, { ...fields, link: { creditedParts: 5, ...fields?.link } });

  /** After a claim at time 0, compares these reports at these times. Returns the last breach, and the open claims. */
  function answered(taker, giver, timesMs = [100, 1100], spoke = true) {
    const claims = new Claims(plan, 1000);
    claims.compare(taking(), report(1), 0, false);
    const breaches = timesMs.map((atMs) => claims.compare(taker, giver, atMs, spoke));
    return [breaches.at(-1), [...claims.open.values()].map(({ sinceMs }) => sinceMs)];
  }

  test("is a breach once two answers, far enough apart, have not confirmed it", () => {
    const giver = report(1, { link: { paidParts: 4 } });
    expect(answered(taking(), giver, [100, 1099])).toEqual([undefined, [0]]);
    expect(answered(taking({ link: { creditedParts: 9 } }), giver)[0]).toBe(
      "link a–b: a has credited 5 parts, but a later report shows that b has paid only 4. The whole fleet has 60.",
    );
    expect(answered(taking(), giver)[0]).toBeDefined();
  });

  test("is not proven by an answer from before it", () => {
    expect(answered(taking(), report(1), [-1])).toEqual([undefined, [0]]);
    expect([-1, 0].map((atMs) => answered(taking(), report(1), [atMs, 1000])[0] !== undefined)).toEqual([
      false,
      true,
    ]);
  });

  test.each([
    ["the giver confirms it", {}, { link: { paidParts: 5 } }, []],
    ["the giver is in a later generation", {}, { link: { generation: 1 } }, []],
    ["the taker has no record", { recorded: false }, {}, []],
    [
      "it is confirmed, and more is claimed",
      { link: { creditedParts: 9 } },
      { link: { paidParts: 5 } },
      [100],
    ],
    ["the taker has rebooted", { life: 2 }, {}, [100]],
    ["the taker claims less", { link: { creditedParts: 4 } }, {}, [100]],
    ["the taker is in a later generation", { link: { generation: 1 } }, { link: { paidParts: 9 } }, [100]],
    ["the giver has no record", {}, { recorded: false }, [0]],
    ["the giver has not been told", {}, { link: { known: false } }, [0]],
    ["the taker has not been told", { link: { known: false } }, {}, [0]],
    ["they are in different sessions", {}, { link: { session: 8 } }, [0]],
  ])("is no breach if %s", (_, taker, giver, open) => {
    expect(answered(taking(taker), report(1, giver))).toEqual([undefined, open]);
  });

  test("is no breach while the giver has yet to hear of a release, or its report is only a retained one", () => {
    expect(answered(taking({ link: { generation: 1 } }), report(1), [100, 200, 1200])).toEqual([
      undefined,
      [100],
    ]);
    expect(answered(taking(), report(1), undefined, false)).toEqual([undefined, [0]]);
  });

  test("is kept apart for each end of each link", () => {
    const claims = new Claims(plan, 1000);
    const reports = [0, 1, 2].map((i) => report(i));
    for (const link of reports.flatMap(({ links }) => links)) link.creditedParts = 5;
    for (const [i, { neighbors }] of plan.agents.entries())
      for (const j of neighbors) claims.compare(reports[i], reports[j], 0, false);
    expect([...claims.open.values()].map(({ taker, giver }) => `${taker}${giver}`)).toEqual([
      "01",
      "10",
      "12",
      "21",
    ]);
  });
});
