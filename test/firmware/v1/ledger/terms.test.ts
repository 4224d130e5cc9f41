/** Each rule by which terms are written and taken up, on one board whose state is set by hand. */
import { describe, expect, test } from "vitest";
import { COST, FINE, MAX, MIN, SHARE, TOTAL } from "../../../../firmware/optimizer/layout.ts";
import { adoptTerms, keepersAim, refresh } from "../../../../firmware/v1/ledger/changes.ts";
import {
  applyLocal,
  BELOW_MINS,
  OUT_OF_RANGE,
  obey,
  SET_LOCAL,
  SET_TERMS,
  SET_TOTAL,
  STILL_SHEDDING,
} from "../../../../firmware/v1/ledger/commands.ts";
import { GONE, JOINING, LEAVING, SHEDDING } from "../../../../firmware/v1/ledger/fleet-config.ts";
import { keep } from "../../../../firmware/v1/ledger/keeper.ts";
import { confirm, mayTell, timesGone } from "../../../../firmware/v1/ledger/membership.ts";
import { ASK } from "../../../../firmware/v1/wire/status-fields.ts";
import { boot, each, running, termsWith } from "./board.ts";

const KEEPER = { keeper: 1 };
const SHEDS = [1, 330, 1, 540, FINE / 2];

describe("new terms", () => {
  const terms = [1, 650, 0, 0, 0, ...[0, 1, 30, 0], ...[2, 2, 4, 0]];

  test.each([
    [{}, [...terms, 1, 6, -50, 0], [150, 26, 157]],
    [KEEPER, terms, [216, 20, 223]],
  ])("shift the start, the min and the share of a board with %j", (settings, newer, units) => {
    const board = running(settings);
    const { agent, links } = board;
    agent.optimizer.linkRows[links[1].at + TOTAL] = 7;
    Object.assign(agent, { nowMs: 50, wakeMs: 900 }).optimizer.moving = false;
    adoptTerms(agent, newer);
    expect([agent.baseUnits, agent.minUnits, agent.optimizer.agentRows[SHARE]]).toEqual(units);
    expect(agent).toMatchObject({ wakeMs: 51, unreported: true, epoch: 1, optimizer: { moving: true } });
    expect(each(board, "outbox")).toEqual([ASK, ASK]);
  });

  test.each([
    [{}, {}, [20, 500]],
    [{ marginUnits: 2 }, {}, [22, 502]],
    [{}, { floorUnits: 19 }, [60, 500]],
    [{}, { floorUnits: 19, serial: 0 }, [20, 500]],
    [{}, { floorUnits: 14, local: [1, 15] }, [55, 55]],
    [{}, { terms: SHEDS }, [17, 500]],
    [KEEPER, { terms: SHEDS }, [60, 500]],
    [{ ...KEEPER, marginUnits: 2 }, { terms: [1, 90, 0, 0, 0, 2, 10, 0, 0] }, [22, 502]],
    [{ ...KEEPER, marginUnits: 2 }, { terms: [1, 89, 0, 0, 0, 2, 10, 0, 0] }, [10, 502]],
    [{ marginUnits: 2 }, { terms: [1, 60, 0, 0, 0] }, [22, 502]],
  ])("make a board with %j and %j aim between %j", (settings, state, limits) => {
    const { agent } = running(settings);
    refresh(Object.assign(agent, state));
    expect([agent.optimizer.agentRows[MIN], agent.optimizer.agentRows[MAX]]).toEqual(limits);
  });

  test("leave a keeper without a margin no reason to give way", () => {
    expect(keepersAim(0, 40, 0)).toBe(0);
  });

  test.each([
    ["a member", running, [...SHEDS, 1, 0, 15, 0], 195],
    ["a member below its min", running, [...SHEDS, 1, 300, 0, 0], 0],
    ["the keeper, as before the total fell", () => running(KEEPER), SHEDS, 180],
    ["a board without a record", boot, SHEDS, 0],
  ])("that begin a shedding fix once what is spare: %s", (_, start, newer, spareUnits) => {
    const { agent, links } = start();
    adoptTerms(agent, newer);
    links[0].paid = 100;
    adoptTerms(agent, newer.with(0, 2));
    expect(agent.spareUnits).toBe(spareUnits);
  });
});

describe("a board's turn", () => {
  /** Both links have been used, and the rounds are 7 units ahead on each. */
  function linksAfter(board, ...entries) {
    for (const link of board.links) {
      Object.assign(link, { paid: 11, credited: 22, peerCredited: 9 });
      board.agent.optimizer.linkRows[link.at + TOTAL] = 18;
    }
    adoptTerms(board.agent, termsWith(...entries));
    return board.links.map(({ at, closed, paid, credited, peerCredited }) =>
      [
        closed ? "closed" : "open",
        paid + credited + peerCredited,
        board.agent.optimizer.linkRows[at + TOTAL],
      ].join(" "),
    );
  }

  test.each([
    [2, LEAVING, ["open 42 18", "closed 42 11"], 20],
    [0, GONE, ["closed 0 0", "open 42 18"], 20],
    [0, 4, ["open 0 0", "open 42 18"], 20],
    [1, LEAVING, ["closed 42 11", "closed 42 11"], 20],
    [1, 4, ["open 0 0", "open 0 0"], 10],
  ])("of board %d that is %d leaves the links %j, in a new epoch", (index, turn, links, floorUnits) => {
    const board = running();
    expect(linksAfter(board, [index, 0, 0, turn])).toEqual(links);
    expect(board.agent).toMatchObject({ epoch: 2, floorUnits });
  });

  test.each([
    [GONE, JOINING, "closed 42 18"],
    [JOINING, 4, "open 42 11"],
    [4, 4 + LEAVING, "closed 42 11"],
  ])("from %d to %d clears nothing, and starts no rounds without a record", (before, turn, link) => {
    const board = boot({ terms: termsWith([0, 0, 0, before]) });
    expect([linksAfter(board, [0, 0, 0, turn])[0], board.agent.epoch]).toEqual([link, 0]);
  });

  test("counts how often it has gone", () => {
    expect([0, 1, 2, 5, 6].map((turn) => timesGone(termsWith([2, 0, 0, turn]), 2))).toEqual([0, 0, 1, 1, 2]);
  });

  test("once confirmed is told to all, once", () => {
    const board = running({ releasable: true });
    const told = [0, 1].map(() => {
      for (const link of board.links) link.outbox = 0;
      confirm(Object.assign(board.agent, { unreported: false }));
      return [board.agent.confirmed, board.agent.unreported, ...each(board, "outbox")];
    });
    expect(told.flat()).toEqual([true, true, ASK, ASK, true, false, 0, 0]);
  });

  test.each([
    [KEEPER, [0, GONE], 0, [true, false]],
    [KEEPER, [0, GONE], 1, [true, true]],
    [KEEPER, [0, LEAVING], 0, [true, true]],
    [KEEPER, [GONE, GONE], 0, [true, true]],
    [{}, [0, GONE], 0, [true, true]],
  ])(
    "with %j, the turns %j and a neighbor at version %d: may be told %j",
    (settings, turns, version, mayBe) => {
      const { agent, links } = running(settings);
      agent.terms = termsWith([0, 0, 0, turns[0]], [2, 0, 0, turns[1]]);
      links[0].peerVersion = version;
      expect(links.map((link) => mayTell(agent, link))).toEqual(mayBe);
    },
  );
});

describe("a command for one board", () => {
  const OLD = [0, 500, 7, 8];

  test.each([
    [[SET_LOCAL, 0, 20, 1, 2], [1, 20, 1, 2], 0, ["set 20", "store 0"]],
    [[SET_LOCAL, 0, 500, 7, 8], OLD, 0, []],
    [[SET_LOCAL, 0, 19, 1, 2], OLD, BELOW_MINS, []],
    [[SET_LOCAL, 0, 20, 1], OLD, OUT_OF_RANGE, []],
    [[SET_LOCAL, 1, 20, 1, 2], OLD, 0, []],
    [[SET_TERMS, 0, 20, 1, 2], OLD, 0, []],
  ])("%j leaves %j, and is answered", (command, local, refusal, done) => {
    const { agent, acts } = running();
    obey(agent, command);
    expect([agent.local, agent.refusal, acts, agent.unreported]).toEqual([local, refusal, done, true]);
  });

  test("gives the optimizer the new cost", () => {
    const { agent } = running();
    applyLocal(agent, [30, 1, 2]);
    expect([...agent.optimizer.agentRows.slice(COST)]).toEqual([1, 2]);
  });
});

describe("the keeper", () => {
  test.each([
    [[GONE, GONE], true],
    [[GONE, 0], false],
  ])("with neighbors whose turns become %j stores its terms a second time: %s", (turns, isUnsaved) => {
    const { agent } = running(KEEPER);
    keep(agent, [SET_TERMS, 0, 600, ...[0, 0, 0, turns[0]], ...[2, 0, 0, turns[1]]]);
    expect([agent.refusal, agent.terms[0], agent.unsaved]).toEqual([0, 1, isUnsaved]);
  });

  const entry = (minShift, turn = 0) => [2, minShift, 0, turn];

  /** The refusal of the last command, and the terms after it. They must be stored if they have changed. */
  function afterCommands(...commands) {
    const { agent, acts } = running(KEEPER);
    for (const command of commands) keep(agent, command);
    expect(acts.filter((act) => act.startsWith("store"))).toHaveLength(agent.terms[0]);
    return [agent.refusal, ...agent.terms];
  }

  test.each([
    [
      [SET_TOTAL, 9, 900],
      [1, 900, 0, 0, 0],
    ],
    [
      [SET_TERMS, 0, 420],
      [1, 420, 0, 0, 0],
    ],
    [
      [SET_TERMS, 0, 419],
      [1, 419, 1, 540, 680],
    ],
    [
      [SET_TOTAL, 0, 100],
      [1, 100, 1, 540, 75],
    ],
    [[SET_TERMS, 0, 600, ...entry(540)], termsWith(entry(540))],
  ])("takes %j, and writes %j", (command, terms) => {
    expect(afterCommands(command)).toEqual([0, ...terms]);
  });

  test.each([
    [[SET_TERMS, 0, 600], 0],
    [[SET_TERMS, 1, 500], 0],
    [[SET_LOCAL, 0, 500], 0],
    [[SET_TERMS, 0, 600, ...entry(541)], BELOW_MINS],
    [[SET_TOTAL, 0, 99], OUT_OF_RANGE],
    [[SET_TOTAL, 0, 901], OUT_OF_RANGE],
    [[SET_TERMS, 0, 500, ...entry(1)], OUT_OF_RANGE],
  ])("changes nothing on %j, for the reason %d", (command, refusal) => {
    expect(afterCommands(command)).toEqual([refusal, 0, 600, 0, 0, 0]);
  });

  test.each([
    [
      [SET_TERMS, 2, 330, ...entry(31, 4)],
      [STILL_SHEDDING, 2, 330, 2, 510, 481, ...entry(30, 4)],
    ],
    [
      [SET_TERMS, 2, 330, ...entry(29, 4)],
      [STILL_SHEDDING, 2, 330, 2, 510, 481, ...entry(30, 4)],
    ],
    [
      [SET_TERMS, 2, 330, ...entry(31, 5)],
      [STILL_SHEDDING, 2, 330, 2, 510, 481, ...entry(30, 4)],
    ],
    [
      [SET_TERMS, 2, 330, ...entry(30, 5)],
      [0, 3, 330, 2, 510, 481, ...entry(30, 5)],
    ],
    [
      [SET_TERMS, 2, 330, ...entry(0, 6)],
      [0, 3, 330, 2, 510, 542, ...entry(0, 6)],
    ],
    [
      [SET_TOTAL, 0, 345],
      [0, 3, 345, 2, 510, 512, ...entry(30, 4)],
    ],
    [
      [SET_TOTAL, 0, 420],
      [0, 3, 420, 0, 0, 0, ...entry(30, 4)],
    ],
    [undefined, [0, 2, 330, 2, 510, 481, ...entry(30, 4)]],
  ])("while the fleet sheds, answers %j with %j", (command, expected) => {
    expect(afterCommands([SET_TERMS, 0, 600, ...entry(30, 4)], [SET_TOTAL, 0, 330], command)).toEqual(
      expected,
    );
  });

  test("ends a shedding once it has been paid its min, and begins none for a min alone", () => {
    const { agent, links } = running(KEEPER);
    keep(agent, [SET_TERMS, 0, 600, 1, 300, 0, 0]);
    keep(agent, [SET_TERMS, 1, 600, 1, 301, 0, 0]);
    expect(agent.terms[SHEDDING]).toBe(0);
    keep(agent, [SET_TOTAL, 0, 500]);
    links[0].credited = 221;
    keep(agent);
    expect(agent.terms).toEqual([4, 500, 0, 0, 0, 1, 301, 0, 0]);
  });
});
