/** Each rule by which version 1's auditor puts reports together, on reports that are written by hand. */
import { describe, expect, test } from "vitest";
import { GONE, LEAVING } from "../../../../firmware/v1/ledger/fleet-config.ts";
import { KeeperAuditor } from "../../../../gateway/audit/v1/auditor.ts";
import { Payments } from "../../../../gateway/audit/v1/payments.ts";
import { Checkpoints, isCheckpoint, sumRound } from "../../../../gateway/audit/v1/round-sums.ts";
import { fieldsOf, fleet, LOGGED, plan, report, turn } from "../../../protocol/v1/reports.ts";

/** An auditor that has heard these reports, each at its `atMs` or at 0. */
function hearing(reports, logged = LOGGED) {
  const auditor = new KeeperAuditor({ version: 1, plan: logged, staleMs: 5000, lateMs: 1000 });
  for (const [number, one] of reports.filter(Boolean).entries()) {
    const fields = fieldsOf({ ...one, number });
    auditor.observe({ type: "report", atMs: one.atMs ?? 0, board: one.index, fields });
  }
  auditor.checkSetpoints(0);
  return auditor;
}

const breachesOf = (...values) => [...hearing(...values).breaches.keys()];
const NEWER = { terms: [1, 90, 0, 0, 0] };

describe("the total", () => {
  const under = (version, totalUnits, fields) => ({ terms: [version, totalUnits, 0, 0, 0], ...fields });

  test.each([
    ["the keeper's", fleet({}, {}, under(1, 80)), 90],
    ["the newest, without the keeper", fleet({}, null, under(2, 70), under(1, 80)), 70],
    ["the first of two that claim to be the newest", fleet({}, null, under(1, 70), under(1, 80)), 70],
    ["the newest, if the keeper has no record", fleet({}, { serial: 0 }, under(1, 80)), 80],
  ])("is %s", (_, reports, totalUnits) => {
    expect(hearing(reports).totalUnits()).toBe(totalUnits);
  });

  test("is said to wait for a witness", () => {
    const auditor = hearing(fleet({}, under(1, 80, { shareUnits: 20, setpointUnits: 20 })));
    expect([auditor.isInForce(), auditor.sheddingNews(), auditor.troubles(0)]).toEqual([
      false,
      expect.stringContaining("b must store it too"),
      [],
    ]);
  });
});

test("a fleet is settled only while it is heard, and at rest", () => {
  const [calm, busy] = [{}, { atRest: false }].map((all) => hearing(fleet(all)));
  expect([calm.isSettled(5000), calm.isSettled(5001), busy.isSettled(0)]).toEqual([true, false, false]);
});

test("a report with a fraction cannot be read", () => {
  expect(hearing([report(0, { round: 0.5 })]).contactOf(0, 0)).toBe("unreadable");
});

describe("the setpoints", () => {
  test.each([
    ["all are live", fleet({}), 90],
    ["one that is gone is silent", fleet(turn(2, GONE), {}, {}, null), 60],
    ["one that is gone is live", fleet(turn(2, GONE), {}, {}, { setpointUnits: 10 }), 70],
    ["one that is leaving is silent", fleet(turn(2, LEAVING), {}, {}, null), undefined],
    ["one is stale", fleet({}, { atMs: -5001 }), undefined],
    ["one has no record", fleet({}, {}, { serial: 0 }), undefined],
    ["one has set nothing", fleet({}, {}, { setpointUnits: undefined }), undefined],
    ["one is under other terms", fleet({}, {}, NEWER), undefined],
    ["one has credited more than was paid", fleet({}, { link: { creditedUnits: 1 } }), undefined],
  ])("are added up only if they fit one moment: %s", (_, reports, sumUnits) => {
    expect(hearing(reports).setpointSum(0)).toBe(sumUnits);
  });

  /** Every board says that it sheds to 75, but only the keeper does. */
  const ignoring = (spareUnits, keepersUnits, ...rest) =>
    fleet(
      { terms: [1, 75, 1, 45, 682], spareUnits },
      { shareUnits: 15, setpointUnits: keepersUnits, floorUnits: keepersUnits },
      ...rest,
    );

  test("may not add up to more than a total that is in force", () => {
    expect([...hearing(ignoring(15, 16)).breaches.values()]).toEqual([
      { atMs: 0, text: "The setpoints add up to 76, above the total (75)." },
    ]);
    expect(
      [ignoring(15, 15), ignoring(16, 16), ignoring(15, 16, { link: { creditedUnits: 1 } })].map((one) =>
        breachesOf(one),
      ),
    ).toEqual([[], [], []]);
  });

  test("may use as much more as a board that is gone gives back", () => {
    const agents = LOGGED.agents.with(2, { ...LOGGED.agents[2], lowest: -10 });
    const using = (setpointUnits) => {
      const reports = fleet(turn(2, GONE, -40), { shareUnits: 70, setpointUnits, local: [0, 99] }, {}, null);
      return breachesOf(reports, { ...LOGGED, agents });
    };
    expect([using(70), using(71)]).toEqual([[], ["board 0", "setpoints"]]);
    const counted = fleet({}, { setpointUnits: 31 });
    expect(breachesOf(counted, { ...LOGGED, agents })).toEqual(["board 0", "setpoints"]);
  });
});

describe("a round's shares", () => {
  const got = (totalUnits, link) => ({ shareUnits: 30 + totalUnits, link: { totalUnits, ...link } });

  test.each([
    ["with all links alike", fleet({}, got(4), got(-4)), [90, 0]],
    ["with a link that one end has booked more often", fleet({}, got(4, { sequence: 6 }), got(-3)), [91, -1]],
    ["with a link that is not joined", fleet({}, got(4, { joined: false }), got(-3)), [91, -1]],
    ["beside a board that is leaving", fleet(turn(0, LEAVING), got(3), got(-3)), [87, 3]],
    ["with a start that was given back", fleet(turn(2, GONE, -20), { shareUnits: 50 }, {}, null), [90, 0]],
    ["without a member", fleet({}, {}, {}, null), undefined],
    ["across rounds", fleet({}, { round: 6 }), undefined],
    ["across epochs", fleet({}, { epoch: 2 }), undefined],
    ["across terms", fleet({}, NEWER), undefined],
  ])("%s", (_, reports, units) => {
    const sum = sumRound(plan, reports, reports[1]);
    expect(sum).toEqual(
      units && { epoch: 1, round: 5, totalUnits: 90, shareUnits: units[0], transitUnits: units[1] },
    );
  });

  test("must add up to the total, with what is in transit", () => {
    expect(breachesOf(fleet({}, got(4, { sequence: 6 }), got(-3)))).toEqual([]);
    const auditor = hearing([...fleet({}, got(1), got(-4)), report(0, got(3))]);
    expect([...auditor.breaches.keys(), auditor.worstSumErrorUnits]).toEqual(["link 0 1", "sum", 3]);
    expect(auditor.breaches.get("sum").text).toContain("add up to 87, not to the total (90)");
  });

  test("are not added up before the first round", () => {
    expect(hearing(fleet({ round: 0 })).lastSum).toBeUndefined();
  });

  test.each([
    [{}, false],
    [{ epoch: 2 }, true],
    [{ round: 6 }, true],
    [{ shareUnits: 31 }, true],
    [NEWER, true],
  ])("are added up anew after reports with %j: %s", (fields, isNew) => {
    const auditor = hearing(fleet({}));
    const { lastSum } = auditor;
    for (const one of fleet({ ...fields, number: 9 }))
      auditor.observe({ type: "report", atMs: 0, board: one.index, fields: fieldsOf(one) });
    expect(auditor.lastSum !== lastSum).toBe(isNew);
  });
});

describe("a checkpoint", () => {
  const at = (round, index, fields) => report(index, { round, ...fields });

  /** Files a report. Returns the boards whose reports of that round come back. */
  const add = (checkpoints, one) => Object.keys(checkpoints.add(one, fieldsOf(one))).join("");

  test("is every 32nd round", () => {
    expect([0, 31, 32, 64].map((round) => isCheckpoint({ round }))).toEqual([false, false, true, true]);
  });

  test("is added up though the other boards have passed it, and no other round is", () => {
    const lateAt = (round) => hearing([at(round, 0), at(round, 1), at(99, 0), at(round, 2)]).lastSum?.round;
    expect([lateAt(32), lateAt(33)]).toEqual([32, undefined]);
  });

  test("is let go once it has been added up, and not by a round that is none", () => {
    const twice = hearing([...fleet({ round: 32 }), at(33, 0), at(32, 1, { shareUnits: 31 })]);
    expect([...twice.breaches.keys()]).toEqual(["board 1"]);
    expect(hearing([at(32, 0), at(32, 1), ...fleet({ round: 33 }), at(32, 2)]).lastSum.round).toBe(32);
  });

  test("gives the neighbors' reports, and all once every member's is in", () => {
    const checkpoints = new Checkpoints(plan);
    expect([0, 2, 1].map((index) => add(checkpoints, at(32, index)))).toEqual(["", "", "012"]);
    expect([0, 1].map((index) => add(checkpoints, at(32, index, turn(2, GONE))))).toEqual(["", "01"]);
    expect([0, 1].map((index) => add(checkpoints, at(64, index)))).toEqual(["", "0"]);
  });

  test.each([
    [8, "0"],
    [9, ""],
  ])("is one of at most eight: the first of %d", (count, kept) => {
    const checkpoints = new Checkpoints(plan);
    for (let round = 1; round <= count; round++) add(checkpoints, at(32 * round, 0));
    expect(add(checkpoints, at(32, 1))).toBe(kept);
  });

  test("takes those before it along when it is let go", () => {
    const checkpoints = new Checkpoints(plan);
    for (const round of [32, 64, 96]) add(checkpoints, at(round, 0));
    checkpoints.close(at(64, 0));
    expect([32, 64, 96].map((round) => add(checkpoints, at(round, 1)))).toEqual(["", "", "0"]);
  });
});

describe("a credit that is ahead of its payment", () => {
  const taking = (fields) => report(0, { ...fields, link: { creditedUnits: 5, ...fields?.link } });

  /** After a claim at time 0, compares these reports at these times. Returns the last breach, and the open claims. */
  function answered(taker, giver, timesMs = [100, 200, 1100], spoke = true) {
    const payments = new Payments(plan, 1000);
    payments.compare(taking(), 0, report(1), 0, false);
    const breaches = timesMs.map((atMs) => payments.compare(taker, 0, giver, atMs, spoke));
    return [breaches.at(-1), [...payments.claims.values()].map(({ sinceMs }) => sinceMs)];
  }

  test("is a breach once a second answer, late enough, has not confirmed it", () => {
    const giver = report(1, { link: { paidUnits: 4 } });
    for (const timesMs of [[100, 999], [5000]])
      expect(answered(taking(), giver, timesMs)).toEqual([undefined, [0]]);
    expect(answered(taking(), giver, [100, 1000])[0]).toBe(
      "link a–b: a has credited 5, but a later report shows that b has paid only 4.",
    );
    expect(answered(taking(), giver, undefined, false)).toEqual([undefined, [0]]);
  });

  test.each([
    ["the giver confirms it", {}, { link: { paidUnits: 5 } }, []],
    [
      "it is confirmed, and more is claimed",
      { link: { creditedUnits: 9 } },
      { link: { paidUnits: 5 } },
      [100],
    ],
    ["the taker has rebooted", { life: 2 }, {}, [100]],
    ["the taker claims less", { link: { creditedUnits: 4 } }, {}, [100]],
    ["the giver has no record", {}, { serial: 0 }, [0]],
    ["the giver is bound to another life", {}, { link: { peerLife: 2 } }, [0]],
    ["only the giver has heard of a release", {}, turn(0, GONE), [0]],
  ])("is no breach yet if %s", (_, taker, giver, open) => {
    expect(answered(taking(taker), report(1, giver), [100, 1099])).toEqual([undefined, open]);
  });

  test("is kept apart for each end of each link", () => {
    const reports = fleet({});
    for (const link of reports.flatMap(({ links }) => links)) link.creditedUnits = 5;
    const ends = hearing(reports)
      .openClaims()
      .map(({ taker, giver }) => `${taker}${giver}`);
    expect(ends.sort()).toEqual(["01", "10", "12", "21"]);
  });

  test("is proven by the giver's reports, and not by the taker's", () => {
    const later = (...reports) => breachesOf([report(1), taking(), ...reports]);
    expect(later(taking({ atMs: 2000 }), report(1, { atMs: 3000 }))).toEqual([]);
    expect(later(report(1, { atMs: 2000 }), report(1, { atMs: 3000 }))).toEqual(["payment 1 0"]);
  });
});
