/** Each rule of the ledger, on one board whose links are set by hand. */
import { describe, expect, test } from "vitest";
import { startAgent } from "../../../firmware/boot.ts";
import { learn } from "../../../firmware/changes.ts";
import { deviceSetpoint } from "../../../firmware/ledger/device-steps.ts";
import { holding, usableUnits, worthUnder } from "../../../firmware/ledger/holding.ts";
import { LAP_PARTS } from "../../../firmware/ledger/laps.ts";
import { BAND, FENCED, GONE, MEMBER, STANDBY } from "../../../firmware/ledger/membership.ts";
import {
  CHANGES_AHEAD,
  DROPS_AHEAD,
  PAYMENTS_AHEAD,
  partsOfTotal,
  payAndStore,
  saveSoon,
} from "../../../firmware/ledger/payments.ts";
import { writeRecord } from "../../../firmware/ledger/record.ts";
import { isSolvent, roundsToRecover } from "../../../firmware/ledger/recovery.ts";
import { updateSetpoint } from "../../../firmware/ledger/setpoint.ts";
import { TOTAL } from "../../../firmware/optimizer/layout.ts";
import { MOST_FIELD } from "../../../firmware/wire/seal.ts";
import { ASK } from "../../../firmware/wire/status-fields.ts";
import { settingsOf } from "../../../plan/agent-settings.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { planOf, wishScenario } from "../../support/fleets/fleets.ts";

const plan = planOf(wishScenario([10, 20, 30], 60, { version: 2 }));

/** The middle board of three, which starts with 200 of 600 parts, each worth a unit above its lowest of 10. */
const SETTINGS = {
  ...settingsOf(plan, 1),
  ...{ totalUnits: 630, lowestSumUnits: 30, wholeParts: 600, startParts: 200, partsBefore: 200 },
  ...{ lowestUnits: 10, minUnits: 10, maxUnits: 500, stepUnits: 1 },
  ...{ storeMs: 1000, wearMs: 5000, retryMs: 100, hasMembership: true },
};

/** It has booted from these slots, and knows both its neighbors. `acts` is what it has done since. */
function boot(settings = {}, slots = []) {
  const acts = [];
  const port = {
    ...CRC,
    applySetpoint: (units) => acts.push(`set ${units}`),
    storeRecord(slot, record) {
      slots[slot] = record;
      acts.push(`store ${slot}`);
    },
  };
  const agent = startAgent({ ...SETTINGS, ...settings }, partsOf(plan, 1), port, [...slots], 0);
  for (const link of agent.links) Object.assign(link, { known: true, joined: true, peerToken: 1 });
  return { agent, links: agent.links, slots, acts, booting: acts.splice(0) };
}

/** The same with a record that it stored at time 0, and with rounds that have moved these amounts away. */
function owing(amounts, settings) {
  const board = boot(settings);
  const { agent, acts } = board;
  agent.recorded = true;
  writeRecord(agent);
  updateSetpoint(agent);
  for (const link of agent.links) agent.optimizer.linkRows[link.at + TOTAL] = -amounts[link.place];
  acts.length = 0;
  return board;
}

/** Whether a payment must wait at this time, and when the board wants to be woken for it. */
function payAt({ agent }, nowMs) {
  Object.assign(agent, { nowMs, wakeMs: Infinity });
  for (const link of agent.links) if (!link.isSilent) link.heardMs = nowMs;
  return [payAndStore(agent), agent.wakeMs];
}

const paidBy = ({ links }) => links.map(({ paid }) => paid);
const DONE = [false, Infinity];

describe("what a board may use", () => {
  test.each([
    [17, 5, undefined, 15],
    [-1, 5, undefined, -5],
    [9, 2, 8, 8],
    [7, 2, 8, 0],
  ])("%d in steps of %d, off below %s, is %d", (units, step, on, setpoint) => {
    expect(deviceSetpoint(units, step, on)).toBe(setpoint);
  });

  test("parts scale with the room, and are worth nothing without any", () => {
    expect([630, 330, 30, 0].map((total) => worthUnder(boot().agent, total))).toEqual([1, 0.5, 0, 0]);
  });

  test("thirds come to whole units, and the fleet gains less than one by that", () => {
    expect([0.84, 0.83, -5].map((parts) => usableUnits(10, parts, 1, 3))).toEqual([11, 10, 10]);
  });

  test.each([
    [{}, {}, 210],
    [{ recorded: false }, {}, 10],
    [{ confirmed: false }, {}, 10],
    [{ standing: STANDBY }, {}, 10],
    [{ confirmed: false }, { hasMembership: false }, 210],
    [{ limitUnits: 330 }, {}, 110],
    [{ local: [1, 10, 50] }, {}, 50],
    [{ grantedUnits: 40 }, {}, 210],
  ])("with %j and the settings %j, it is %d", (state, settings, units) => {
    const { agent } = owing([0, 0], settings);
    updateSetpoint(Object.assign(agent, state));
    expect(agent.setpointUnits).toBe(units);
  });

  test.each([
    [40, 40],
    [400, 210],
  ])("in a site that allots it %d, it is %d", (grantedUnits, units) => {
    const { agent } = owing([0, 0]);
    updateSetpoint(Object.assign(agent, { grantedUnits, settings: { ...SETTINGS, isSite: true } }));
    expect(agent.setpointUnits).toBe(units);
  });

  test.each([
    ["an on/off device of a site stops", {}, 45, true],
    ["it only gets less", {}, 50, false],
    ["it is off at boot", {}, 45, false, { setpointUnits: undefined }],
    ["a device that is never off falls to 0", { onUnits: 0, lowestUnits: 0 }, 0, false],
    ["one outside a site stops", { isSite: false }, 45, false],
  ])("its turn ends at once only for a stop: %s", (_, settings, limitUnits, ends, state = {}) => {
    const { agent } = owing([0, 0]);
    agent.settings = { ...SETTINGS, isSite: true, onUnits: 16, ...settings };
    updateSetpoint(
      Object.assign(agent, { limitUnits, grantedUnits: 99, reviewMs: 99, wakeMs: 99, ...state }),
    );
    expect([agent.grantedUnits, agent.reviewMs, agent.wakeMs]).toEqual(Array(3).fill(ends ? 0 : 99));
  });

  test.each([
    [true, 10, 110],
    [true, 150, 150],
    [true, 300, 210],
    [false, 10, 210],
  ])("just after a drop, in a site (%s), one of %d becomes %d", (isSite, setpointUnits, units) => {
    const { agent } = owing([0, 0]);
    // The total was 630, and has been 330 since time 5.
    const state = { limitWindow: [-630, 0, -330, 5], grantedUnits: 500, setpointUnits };
    updateSetpoint(Object.assign(agent, { settings: { ...SETTINGS, isSite }, ...state }));
    expect(agent.setpointUnits).toBe(units);
  });

  test("the device and the report hear of a change, and only of a change", () => {
    const { agent, links, acts } = owing([0, 0]);
    const news = [0, 5].map((credited) => {
      links[0].credited = credited;
      updateSetpoint(Object.assign(agent, { unreported: false }));
      return agent.unreported;
    });
    expect([news, acts, agent.changedMs]).toEqual([[false, true], ["set 215"], Infinity]);
  });

  test("a slow fleet's setpoint rises late and falls at once, and its first change is timed", () => {
    const { agent, links } = owing([0, 0], { followMs: 3000 });
    agent.changedMs = Infinity;
    const setpoints = [2999, 3000, 3001].map((nowMs) => {
      links[0].paid = nowMs > 3000 ? 50 : 0;
      updateSetpoint(Object.assign(agent, { nowMs }));
      return agent.setpointUnits;
    });
    expect([setpoints, agent.changedMs]).toEqual([[10, 210, 160], 3000]);
  });
});

describe("a payment", () => {
  test("lowers the setpoint, reaches both slots, and only then is told, to its taker alone", () => {
    const board = owing([30, -40]);
    expect(payAt(board, 1000)).toEqual(DONE);
    expect([paidBy(board), board.links.map(({ outbox }) => outbox)]).toEqual([
      [30, 0],
      [ASK, 0],
    ]);
    expect(board.acts).toEqual(["set 180", "store 0", "store 1"]);
    expect([payAt(board, 9000), board.acts.length]).toEqual([DONE, 3]);
  });

  test("never takes what the board keeps for its min", () => {
    const board = owing([100, 150]);
    board.agent.keptParts = 50;
    payAt(board, 1000);
    expect([paidBy(board), board.links[0].outbox]).toEqual([[0, 150], 0]);
    expect([payAt(board, 9000), board.acts.length]).toEqual([DONE, 3]);
  });

  test("that is too little for both links goes to each in turn", () => {
    const board = owing([150, 150]);
    const paid = [150, 120, 100].map((keptParts, turn) => {
      board.agent.keptParts = keptParts;
      payAt(board, 1000 * (turn + 1));
      return paidBy(board);
    });
    expect(paid).toEqual([
      [0, 50],
      [30, 50],
      [30, 70],
    ]);
  });

  test.each([
    [10, 10],
    [9, 5],
  ])("of a board that owes 80, is owed 75 and has %i free, is %i", (freeParts, paidParts) => {
    const board = owing([80, -75]);
    board.agent.keptParts = 200 - freeParts;
    payAt(board, 1000);
    expect(paidBy(board)).toEqual([paidParts, 0]);
  });

  test("counts what was credited and paid before, in parts", () => {
    const board = owing([30, 0]);
    Object.assign(board.links[0], { credited: 9, paid: 4 });
    board.agent.totalUnits = 330;
    payAt(board, 1000);
    expect(paidBy(board)).toEqual([69, 0]);
    expect([7, -7, 0].map((units) => partsOfTotal(units, 2))).toEqual([3, -3, 0]);
  });

  test("stops where a counter could no longer be written", () => {
    const board = owing([0, MOST_FIELD + 25]);
    // It only passes on what the other link brings.
    board.links[1].paid = MOST_FIELD - 5;
    board.links[0].credited = MOST_FIELD - 5;
    payAt(board, 1000);
    expect(paidBy(board)[1]).toBe(MOST_FIELD);
  });

  test.each([
    ["over a link that is not joined", ({ links }) => Object.assign(links[0], { joined: false })],
    ["by a board that may have been released", ({ agent }) => Object.assign(agent, { confirmed: false })],
    ["while parts are worth nothing", ({ agent }) => Object.assign(agent, { totalUnits: 30 })],
  ])("is not made %s", (_, change) => {
    const board = owing([30, 0]);
    change(board);
    expect([payAt(board, 9000), board.acts]).toEqual([DONE, []]);
  });

  test("needs no confirmation where the members are fixed", () => {
    const board = owing([30, 0], { hasMembership: false });
    board.agent.confirmed = false;
    payAt(board, 1000);
    expect(paidBy(board)).toEqual([30, 0]);
  });

  test("in a site goes along the tree alone, to its target", () => {
    const board = owing([30, 30]);
    board.agent.settings = { ...SETTINGS, isSite: true };
    for (const link of board.links) Object.assign(link, { inTree: link.place === 1, targetParts: -7 });
    payAt(board, 1000);
    expect(paidBy(board)).toEqual([0, 7]);
  });

  test("in a site passes on however little it has, since a tree has no ring", () => {
    const board = owing([0, 0]);
    Object.assign(board.agent, { settings: { ...SETTINGS, isSite: true }, keptParts: 199 });
    for (const link of board.links) Object.assign(link, { inTree: true, targetParts: link.place ? -90 : 90 });
    payAt(board, 1000);
    expect(paidBy(board)).toEqual([0, 1]);
  });

  test.each([
    [true, 631, DROPS_AHEAD],
    [true, 630, PAYMENTS_AHEAD],
    [false, 631, PAYMENTS_AHEAD],
  ])(
    "in a site (%s) whose limit is %d and total 630, may be %d records ahead",
    (isSite, limitUnits, ahead) => {
      const board = owing([30, 0]);
      const wornUntilMs = CHANGES_AHEAD * 5000;
      Object.assign(board.agent, { settings: { ...SETTINGS, isSite }, limitUnits, wornUntilMs });
      Object.assign(board.links[0], { inTree: true, targetParts: -30 });
      const dueMs = wornUntilMs - ahead * 5000;
      expect([payAt(board, dueMs - 1), payAt(board, dueMs), paidBy(board)]).toEqual([
        [true, dueMs],
        DONE,
        [30, 0],
      ]);
    },
  );

  test("waits for a sign of life from about when it fell due, and holds up no other", () => {
    const board = owing([30, 20]);
    const [quiet] = board.links;
    Object.assign(quiet, { isSilent: true, heardMs: 799 });
    expect([payAt(board, 1000), paidBy(board)]).toEqual([
      [true, Infinity],
      [0, 20],
    ]);
    quiet.heardMs = 800;
    expect([payAt(board, 9000), paidBy(board)]).toEqual([DONE, [30, 20]]);
    board.agent.optimizer.linkRows[quiet.at + TOTAL] = -40;
    expect([payAt(board, 20_000)[0], paidBy(board)]).toEqual([true, [30, 20]]);
  });

  test("on worn flash needs that sign from shortly before it can be stored", () => {
    const board = owing([30, 0]);
    board.agent.wornUntilMs = PAYMENTS_AHEAD * 5000 + 7000;
    payAt(board, 1000);
    Object.assign(board.links[0], { isSilent: true, heardMs: 5799 });
    expect([payAt(board, 7000)[0], paidBy(board)]).toEqual([true, [0, 0]]);
    board.links[0].heardMs = 5800;
    expect([payAt(board, 7000), paidBy(board)]).toEqual([DONE, [30, 0]]);
  });

  test.each([
    [LAP_PARTS, { generation: 0, credited: LAP_PARTS, paid: LAP_PARTS + 30, peerCredited: 9 }],
    [LAP_PARTS + 1, { generation: 1, credited: 1, paid: 31, peerCredited: 0 }],
  ])("with both counters at %i leaves %j", (parts, after) => {
    const board = owing([30, 0]);
    Object.assign(board.links[0], { paid: parts, credited: parts, peerCredited: 9 });
    payAt(board, 1000);
    expect([board.links[0], holding(board.agent)]).toMatchObject([after, 170]);
  });

  test.each([
    ["within a round", { code: 0 }, 1000],
    ["at rest", {}, 200],
    ["just after a round", { broadcastMs: 500 }, 700],
    ["between rounds that go on", { broadcastMs: 900 }, 1000],
    ["on worn flash", { wornUntilMs: PAYMENTS_AHEAD * 5000 + 7000 }, 7000],
    ["with an operator's change", { saveByMs: 0, wornUntilMs: CHANGES_AHEAD * 5000 + 3000 }, 3000],
  ])("waits for its turn %s", (_, state, dueMs) => {
    const board = owing([30, 0]);
    Object.assign(board.agent, state);
    expect([payAt(board, dueMs - 1), paidBy(board)]).toEqual([
      [true, dueMs],
      [0, 0],
    ]);
    expect([payAt(board, dueMs), paidBy(board)]).toEqual([DONE, [30, 0]]);
  });
});

describe("a record", () => {
  test("of what nothing waits for is written at leisure, counted from the first such change", () => {
    const board = owing([0, 0]);
    for (const nowMs of [100, 900]) saveSoon(Object.assign(board.agent, { nowMs, unreported: false }));
    expect([board.agent.unreported, payAt(board, 5099)]).toEqual([true, [false, 5100]]);
    board.agent.unreported = false;
    payAt(board, 5100);
    expect([board.acts, board.agent.unreported]).toEqual([["store 0", "store 1"], true]);
  });

  test("wears the flash by one gap, and idle time saves none up", () => {
    const { agent } = owing([0, 0]);
    const worn = [1000, 60_000].map((nowMs) => {
      writeRecord(Object.assign(agent, { nowMs }));
      return agent.wornUntilMs;
    });
    expect(worn).toEqual([10_000, 65_000]);
  });

  test("is read from the first whole slot, and the other is made the same", () => {
    const board = owing([30, 0]);
    const [older] = board.slots;
    payAt(board, 1000);
    const [newer] = board.slots;
    const bootFrom = (...slots) => {
      const { booting } = boot({}, slots);
      return [...booting, slots[0] === slots[1]];
    };
    expect(bootFrom(newer, newer)).toEqual(["set 180", true]);
    expect(bootFrom(newer, older)).toEqual(["store 1", "set 180", true]);
    expect(bootFrom(newer.slice(1), older)).toEqual(["store 0", "set 210", true]);
    expect(bootFrom(newer.slice(1), undefined)).toEqual(["set 10", false]);
  });
});

describe("a board without a record", () => {
  test.each([
    [0, 2, 9, 2],
    [0, 5, 9, 5],
    [1, 5, 9, 8],
    [1, 1, 2, 2],
  ])("in epoch %d, of %d hops and %d boards, runs %d rounds", (epoch, hops, count, rounds) => {
    expect(roundsToRecover({ epoch, settings: { hops, count } })).toBe(rounds);
  });

  test.each([
    [{}, true],
    [{ paid: 200 }, true],
    [{ paid: 201 }, false],
    [{ known: false }, false],
    [{ toldStamp: -1 }, false],
    [{ closed: true }, false],
    [{ closed: true, gone: true, known: false }, true],
  ])("with a link that has %j takes part: %s", (link, takesPart) => {
    const { agent, links } = boot();
    Object.assign(links[1], link);
    expect([isSolvent(agent), links.some(({ outbox }) => outbox)]).toEqual([takesPart, link.paid > 200]);
  });

  test("claims its debt from each neighbor without a record in turn, at a pace", () => {
    const { agent, links } = boot();
    Object.assign(links[0], { paid: 260, credited: 10 });
    const claimsAt = (nowMs) => {
      for (const link of links) Object.assign(link, { claim: 0, outbox: 0 });
      isSolvent(Object.assign(agent, { nowMs, wakeMs: Infinity }));
      return [...links.flatMap(({ claim, outbox }) => [claim, outbox]), agent.wakeMs];
    };
    expect([0, 399, 400].map(claimsAt)).toEqual([
      [60, ASK, 0, 0, 400],
      [0, 0, 0, 0, 400],
      [0, 0, 50, ASK, 800],
    ]);
    links[0].peerRecorded = true;
    expect(claimsAt(800)).toEqual([0, 0, 50, ASK, 1200]);
    links[1].live = false;
    expect(claimsAt(1200)).toEqual([0, 0, 0, 0, Infinity]);
  });
});

describe("a standing", () => {
  let version = 0;
  const tell = ({ agent }, index, ...values) => learn(agent, [0, 1 + index, ++version, ...values]);
  const viewOf = ({ links }) =>
    links.map((link) => ["closed", "gone", "peerToken"].filter((name) => link[name]).join(" "));

  test.each([
    [0, STANDBY, ["peerToken", "peerToken"]],
    [0, FENCED, ["closed", "peerToken"]],
    [2, GONE, ["peerToken", "closed gone"]],
    [1, FENCED, ["closed", "closed"]],
  ])("of board %d that is %d leaves the links %j", (index, standing, view) => {
    const board = owing([0, 0]);
    tell(board, index, standing, 0);
    expect([viewOf(board), board.agent.standing]).toEqual([view, index === 1 ? standing : MEMBER]);
  });

  test("of gone counts for nothing with a board that is fenced itself", () => {
    const board = owing([0, 0]);
    tell(board, 1, FENCED, 0);
    tell(board, 0, GONE, 0);
    expect(viewOf(board)).toEqual(["closed", "closed"]);
  });

  test.each([
    ["a neighbor's", 0, [2, 5, 1, 70], 270],
    ["a neighbor's, below zero", 0, [1, -70], 130],
    ["its own", 1, [2, 30, 0, 170], 0],
  ])("starts each link once from its net: %s", (_, index, nets, parts) => {
    const board = owing([0, 0]);
    const [link] = board.links;
    Object.assign(link, { paid: 11, credited: 22 });
    // A board that slept through the release hears of it only with the return.
    tell(board, index, MEMBER, 1, ...nets);
    expect([holding(board.agent), Math.min(link.paid, link.credited), link.peerToken]).toEqual([parts, 0, 0]);
    link.credited += 3;
    tell(board, index, STANDBY, 1, ...nets);
    expect(holding(board.agent)).toBe(parts + 3);
  });

  test("confirms a board once all its neighbors are gone", () => {
    const board = owing([0, 0], { releasable: true });
    const confirmed = [0, 2].map((index) => tell(board, index, GONE, 0) && board.agent.confirmed);
    expect(confirmed).toEqual([false, true]);
  });

  test.each([GONE, MEMBER])(
    "of %d after a later release is only a fence to a board that is gone",
    (standing) => {
      const board = owing([0, 0]);
      tell(board, 1, GONE, 1, 0, 200, 2, 0);
      const fact = () => [0, 1, BAND + 3, standing, 2, 1, 70];
      expect([learn(board.agent, fact()), learn(board.agent, fact().with(2, BAND))]).toEqual([true, false]);
      expect(board.agent.facts[1].slice(1)).toEqual([1, BAND, FENCED, 0, 2]);
      expect(holding(board.agent)).toBe(0);
    },
  );

  test("that fences a board again tells one that is gone of the generation to come", () => {
    const board = owing([0, 0]);
    tell(board, 1, GONE, 1, 0, 200, 2, 0);
    learn(board.agent, [0, 1, 2 * BAND, FENCED, 2, 1, 70, 3]);
    expect(board.agent.facts[1].slice(1)).toEqual([1, 2 * BAND, FENCED, 0, 3]);
  });

  test("that ends a board's own release has it told all again, though its links stay closed", () => {
    const board = owing([0, 0]);
    tell(board, 1, GONE, 0);
    for (const link of board.links) link.peerToken = 1;
    tell(board, 1, FENCED, 0);
    expect(viewOf(board)).toEqual(["closed", "closed"]);
  });

  test("of another board ends no session of one that stays gone", () => {
    const board = owing([0, 0]);
    tell(board, 1, GONE, 0);
    for (const link of board.links) link.peerToken = 1;
    tell(board, 0, STANDBY, 0);
    expect(board.links.map(({ peerToken }) => peerToken)).toEqual([1, 1]);
  });

  test("is passed on before that of a later release, whichever came first, and leaves the total its place", () => {
    const board = owing([0, 0]);
    learn(board.agent, [0, 0, 1, 50, 60]);
    tell(board, 0, GONE, 2, 1, 0);
    tell(board, 2, GONE, 1, 1, 0);
    expect(board.agent.factLog.map(([, key]) => key - 1)).toEqual([-1, 2, 0]);
  });
});
