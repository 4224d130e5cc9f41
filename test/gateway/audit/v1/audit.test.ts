import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SET_TOTAL } from "../../../../firmware/v1/ledger/commands.ts";
import { ENTRIES } from "../../../../firmware/v1/ledger/fleet-config.ts";
import { keeperSetupOf } from "../../../../gateway/audit/setup.ts";
import { KeeperAuditor } from "../../../../gateway/audit/v1/auditor.ts";
import { Checkpoints } from "../../../../gateway/audit/v1/round-sums.ts";
import { judge } from "../../../../gateway/audit/verdict.ts";
import { readReport } from "../../../../protocol/v1/agent-report.ts";
import { simulate } from "../../../support/live/watch.ts";
import { audit, cpuPlan, FIELD, linkField, nextReport, recordFleet } from "../../support.ts";

const settled = recordFleet().run(12_000).heard;

/** The settled fleet's reports, and then one more for each step. */
function followedBy(...steps) {
  const heard = [...settled];
  for (const step of steps) heard.push(nextReport(heard, ...step));
  return heard;
}

/** The board at the other end of s3's first link. */
const peer = cpuPlan.graph.neighbor[cpuPlan.graph.firstEnd[2]];
const peerId = cpuPlan.scenario.agents[peer].id;

describe("kept", () => {
  test("an honest fleet, with each 32nd round and the last added up", () => {
    const { verdict, reasons, auditor, nowMs } = audit(settled);
    expect([verdict, reasons]).toEqual(["kept", []]);
    expect(auditor.isSettled(nowMs)).toBe(true);
    expect(auditor.lastSum).toMatchObject({ shareUnits: cpuPlan.totalUnits, transitUnits: 0 });
    expect(auditor.lastSum.round).toBeGreaterThan(32);
    expect(auditor.counts.roundSums).toBeGreaterThanOrEqual(Math.ceil(auditor.lastSum.round / 32));
  });

  test("through power cuts, a wipe and a lowered total, however the boards' reports interleave", () => {
    const fleet = recordFleet().run(1700);
    fleet.powerOff(4);
    fleet.run(7000).powerOn(4);
    fleet.command(0, [SET_TOTAL, 0, 0.7 * cpuPlan.totalUnits]);
    fleet.run(1500).powerOff(7, { wipe: true });
    fleet.powerOn(7);
    const { heard } = fleet.run(60_000);
    let naiveSumsOver = 0;
    const delays = fc.array(fc.nat(cpuPlan.fleet.quietMs - 300), { minLength: 12, maxLength: 12 });
    fc.assert(
      fc.property(delays, (delayMs) => {
        const arriving = heard.map((seen) => ({ ...seen, atMs: seen.atMs + delayMs[seen.board] }));
        const auditor = new KeeperAuditor(keeperSetupOf(cpuPlan));
        for (const seen of arriving.sort((a, b) => a.atMs - b.atMs)) {
          auditor.observe(seen);
          auditor.checkSetpoints(seen.atMs);
          const naive = auditor.reports.reduce((sum, report) => sum + (report?.setpointUnits ?? 0), 0);
          if (naive > cpuPlan.totalUnits) naiveSumsOver++;
          if (auditor.setpointSum(seen.atMs) > cpuPlan.totalUnits)
            throw new Error("a sum that never occurred");
        }
        expect(judge(auditor, arriving.at(-1).atMs)).toMatchObject({ verdict: "kept", reasons: [] });
        expect(auditor.lastSum.totalUnits).toBe(0.7 * cpuPlan.totalUnits);
      }),
      { seed: 1, numRuns: 40 },
    );
    expect(naiveSumsOver).toBeGreaterThan(0);
  });
});

test("rounds are counted across the epochs that a power cut begins", () => {
  const fleet = recordFleet().run(20_000);
  const { round } = audit(fleet.heard).auditor.progress;
  expect(round).toBe(simulate(cpuPlan).rounds);
  fleet.powerOff(4);
  fleet.powerOn(4);
  expect(audit(fleet.run(20_000).heard).auditor.progress).toMatchObject({ epoch: 2, earlierRounds: round });
});

test("a round that never became whole is let go once a later one has", () => {
  const checkpoints = new Checkpoints(cpuPlan);
  const { heard } = recordFleet().run(20_000);
  function add(board, round) {
    const fields = nextReport(heard, board).fields.with(FIELD.round, round);
    const report = readReport(cpuPlan, board, fields);
    return { report, others: checkpoints.add(report, fields) };
  }
  const [, middle] = [32, 64, 96].map((round) => add(0, round));
  checkpoints.close(middle.report);
  expect([32, 96].map((round) => add(1, round).others[0]?.round)).toEqual([undefined, 96]);
});

describe("broken", () => {
  test("a tampered share names the board, and stays broken", () => {
    const heard = followedBy([2, { [FIELD.share]: 1 }]);
    const { verdict, reasons, auditor } = audit(heard);
    expect(verdict).toBe("broken");
    expect(reasons[0]).toMatch(/^s3: its share .* is not its start plus its link totals/);
    expect(reasons[1]).toMatch(/add up to 563\.001, not to the total \(563\)/);
    expect(auditor.worstSumErrorUnits).toBe(1);
    expect(audit([...heard, nextReport(heard, 2, { [FIELD.share]: -1 })]).verdict).toBe("broken");
  });

  const shifted = { [FIELD.share]: 5, [linkField(0, "total")]: 5 };

  test("link ends that disagree name the link", () => {
    const { verdict, reasons } = audit(followedBy([2, shifted]));
    expect(verdict).toBe("broken");
    expect(reasons[0]).toContain(`link s3–${peerId}: at epoch`);
  });

  test("a round is checked even when the other boards' reports have long passed it", () => {
    const at = settled.findIndex((seen) => seen.board === 2 && seen.fields[FIELD.round] === 32);
    const others = settled.filter((seen) => seen.board !== 2);
    const late = { ...nextReport(settled.slice(0, at + 1), 2, shifted), atMs: others.at(-1).atMs };
    const { reasons } = audit([...others, late]);
    expect(reasons[0]).toMatch(/^link s3.*sequence number 32/);
    expect(reasons[1]).toMatch(/round 32, the shares/);
  });

  test.each([
    [1000, /^s3: its setpoint .* is above what it holds/],
    [1e6, /^s3: its setpoint .* is above its max \(100\)/],
    [-1e6, /^s3: its setpoint .* is below its min \(0\)/],
  ])("a setpoint that is off by %d units", (units, reason) => {
    const { verdict, reasons } = audit(followedBy([2, { [FIELD.setpoint]: units }]));
    expect(verdict).toBe("broken");
    expect(reasons[0]).toMatch(reason);
  });
});

describe("under changed terms", () => {
  const termsAt = (board) => settled.findLast((seen) => seen.board === board).fields.length - ENTRIES;
  const edited = (board, head, more = {}) => [
    board,
    { ...Object.fromEntries(head.map((add, cell) => [termsAt(board) + cell, add])), ...more },
  ];
  const keepersUnits = audit(settled).auditor.reports[0].setpointUnits;
  /** Every board has stored a total of 263 and says that it sheds, with this much room, but only the keeper does. */
  const ignoring = (roomUnits, spareUnits) =>
    cpuPlan.scenario.agents.map((_, board) =>
      edited(
        board,
        [1, -300_000, 1, roomUnits, 0],
        board ? { [FIELD.spare]: spareUnits } : { [FIELD.share]: -300_000, [FIELD.setpoint]: -keepersUnits },
      ),
    );

  test("setpoints that are each covered, but add up to more than a total in force, are broken", () => {
    expect(audit(followedBy(...ignoring(563_000, 1000)))).toMatchObject({
      verdict: "broken",
      reasons: [expect.stringMatching(/^The setpoints add up to .*, above the total \(263\)/)],
    });
  });

  test("a lowered total is not in force while the boards have more to spare than there was room", () => {
    const { auditor, verdict } = audit(followedBy(...ignoring(10_999, 1000)));
    expect([verdict, auditor.sheddingNews()]).toEqual(["kept", expect.stringContaining("is making room")]);
  });

  test.each([1000, -1000])("nothing is added up across two versions, whose totals differ by %d", (units) => {
    const heard = followedBy(edited(0, [1, units], { [FIELD.share]: units, [FIELD.setpoint]: units }), [5]);
    const { auditor, verdict, nowMs } = audit(heard);
    expect([verdict, auditor.setpointSum(nowMs)]).toEqual(["kept", undefined]);
  });

  test("a lowered total that only the keeper has stored is not in force", () => {
    const { auditor } = audit(
      followedBy(edited(0, [1, -1000], { [FIELD.share]: -1000, [FIELD.setpoint]: -1000 })),
    );
    expect(auditor.sheddingNews()).toMatch(/\(562\) is not yet in force: s\d+ or s\d+ must store it too/);
  });
});

test("a report that a later one has overtaken is ignored", () => {
  const older = settled.find((seen) => seen.board === 2 && seen.fields[FIELD.round] > 0);
  const { auditor, nowMs } = audit([...settled, { ...older, atMs: settled.at(-1).atMs }]);
  expect(auditor.reports[2]).toEqual(audit(settled).auditor.reports[2]);
  expect(auditor.isSettled(nowMs)).toBe(true);
});

describe("a credit that is ahead of its payment", () => {
  const claim = [2, { [FIELD.setpoint]: 500, [linkField(0, "credited")]: 500 }];
  const peerPlace = cpuPlan.graph.opposite[cpuPlan.graph.firstEnd[2]] - cpuPlan.graph.firstEnd[peer];

  test("is unknown, and no sum is shown, while the giver's report may be older", () => {
    for (const heard of [
      followedBy(claim),
      followedBy(claim, [peer, {}, 5000]),
      followedBy(claim, [peer], [peer]),
    ]) {
      const { verdict, reasons, auditor, nowMs } = audit(heard);
      expect([verdict, reasons]).toEqual(["unknown", [expect.stringContaining(`reported by ${peerId}.`)]]);
      expect(auditor.setpointSum(nowMs)).toBeUndefined();
    }
  });

  test("withdraws a verdict of kept once it is older than a frame can be", () => {
    const { auditor, nowMs } = audit(followedBy(claim));
    expect(judge(auditor, nowMs + 100, true).verdict).toBe("kept");
    expect(judge(auditor, nowMs + cpuPlan.fleet.quietMs, true).verdict).toBe("unknown");
  });

  test("is kept once the giver reports it", () => {
    const payment = { [FIELD.setpoint]: -500, [linkField(peerPlace, "paid")]: 500 };
    expect(audit(followedBy(claim, [peer, payment])).verdict).toBe("kept");
  });

  test("is broken by a report that must be later", () => {
    const { verdict, reasons } = audit(followedBy(claim, [peer, {}, 1000], [peer, {}, 1000]));
    expect(verdict).toBe("broken");
    expect(reasons[0]).toContain(`link s3–${peerId}: s3 has credited`);
  });
});

describe("unknown", () => {
  const atMs = settled.at(-1).atMs;
  const reasonsOf = (observations, laterMs = 0) => {
    const { verdict, reasons, auditor, nowMs } = audit(observations, laterMs);
    expect(verdict).toBe("unknown");
    return { reasons, settled: auditor.isSettled(nowMs), sum: auditor.setpointSum(nowMs) };
  };
  const only = (reason) => ({ reasons: [expect.stringMatching(reason)], settled: false, sum: undefined });

  test("a missing board", () => {
    expect(reasonsOf(settled.filter((seen) => seen.board !== 6))).toEqual(
      only(/^No report has come from s7\.$/),
    );
  });

  test("a board that the broker has lost, until it reports again", () => {
    const heard = [...settled, { type: "offline", atMs, board: 6 }];
    expect(reasonsOf(heard)).toEqual(only(/has lost s7/));
    expect(reasonsOf([...heard, { ...nextReport(heard, 6), retained: true }])).toEqual(only(/has lost s7/));
    expect(audit([...heard, nextReport(heard, 6)]).verdict).toBe("kept");
  });

  test("boards that have fallen silent", () => {
    expect(reasonsOf(settled, 21_000)).toEqual(only(/^For over 20 s no report has come from s1, s2/));
  });

  test("retained reports alone", () => {
    expect(reasonsOf(settled.map((seen) => ({ ...seen, retained: true })))).toEqual(only(/no sign of life/));
  });

  test("reports from before the gateway lost the broker", () => {
    const lost = [...settled, { type: "broker", atMs, connected: false }];
    expect(reasonsOf(lost)).toEqual(only(/lost the broker/));
    expect(reasonsOf([...lost, { type: "broker", atMs, connected: true }])).toEqual(only(/no sign of life/));
  });

  test("a report that cannot be read", () => {
    expect(reasonsOf([...settled, { type: "report", atMs, board: 1, fields: [1, 2] }])).toEqual(
      only(/read.* s2/),
    );
  });

  test("a board of another plan, until it goes", () => {
    const foreign = { type: "foreign", atMs, board: 3, plan: "abc", online: true };
    expect(reasonsOf([...settled, foreign]).reasons).toEqual([expect.stringMatching(/plan \(abc.* s4\./)]);
    expect(audit([...settled, foreign, { ...foreign, online: false }]).verdict).toBe("kept");
  });

  test("a wiped board beside a dead one, with both ways out", () => {
    const fleet = recordFleet().run(12_000);
    fleet.powerOff(2);
    fleet.powerOff(3, { wipe: true });
    fleet.powerOn(3);
    expect(reasonsOf(fleet.run(25_000).heard).reasons[0]).toMatch(
      /^Without a stored record.*: s4\. s3 is silent.*"sumkeep agent --agent s3".*"sumkeep set --agent s3 --release"/,
    );
  });

  test("a board that needs an operator", () => {
    const fields = settled
      .find((seen) => seen.board === 2)
      .fields.with(FIELD.depth, -1)
      .with(2, 77);
    expect(readReport(cpuPlan, 2, fields)).toMatchObject({ serial: 0, depth: -1 });
    const { reasons } = reasonsOf([...settled, { type: "report", atMs, board: 2, fields }]);
    expect(reasons[0]).toMatch(/^An operator is needed.* s3\.$/);
  });
});

test("no list of integers makes the audit throw", () => {
  const edit = fc.tuple(
    fc.nat(11),
    fc.nat(45),
    fc.oneof(fc.integer({ min: -3, max: 3 }), fc.maxSafeInteger()),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 8 }), (edits) => {
      const heard = [...settled];
      for (const [board, at, value] of edits) {
        const seen = nextReport(heard, board);
        seen.fields[Math.min(at, seen.fields.length)] = value;
        heard.push(seen);
      }
      expect(["kept", "broken", "unknown"]).toContain(audit(heard).verdict);
    }),
    { seed: 2, numRuns: 200 },
  );
});
