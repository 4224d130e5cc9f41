/** Each rule of payments, records and recovery, on one board whose links are set by hand. */
import { describe, expect, test } from "vitest";
import { FINE, MIN, SHARE, TOTAL } from "../../../../firmware/optimizer/layout.ts";
import { GONE, JOINING, LEAVING } from "../../../../firmware/v1/ledger/fleet-config.ts";
import {
  changeMs,
  commit,
  needsCommit,
  payment,
  readCounters,
  updateSetpoint,
} from "../../../../firmware/v1/ledger/ledger.ts";
import { recover } from "../../../../firmware/v1/ledger/recovery.ts";
import { ASK, BESIDE_RECORD } from "../../../../firmware/v1/wire/status-fields.ts";
import { FORMAT, pack, unpack } from "../../../../firmware/wire/packing.ts";
import { boot, each, running, termsWith } from "./board.ts";

/** Its rounds have moved these amounts away. */
function owing(...amounts) {
  const board = running();
  for (const link of board.links) board.agent.optimizer.linkRows[link.at + TOTAL] = -amounts[link.place];
  return board;
}

describe("what a board may use", () => {
  const shedding = [1, 300, 1, 540, FINE / 4];

  test.each([
    [{}, 200],
    [{ serial: 0 }, 5],
    [{ serial: 0, depth: 1 }, 10],
    [{ confirmed: false }, 10],
    [{ terms: termsWith([1, 0, 0, LEAVING]) }, 10],
    [{ local: [1, 50] }, 50],
    [{ baseUnits: -70 }, 20],
    [{ terms: shedding, spareUnits: 83 }, 40],
    [{ terms: shedding, spareUnits: 83, baseUnits: 30 }, 30],
  ])("with %j is %d", (state, units) => {
    const { agent } = running();
    updateSetpoint(Object.assign(agent, state));
    expect(agent.setpointUnits).toBe(units);
  });

  test("is left as it was, where no setpoint is safe to boot with", () => {
    expect([boot().booting, boot({ bootUnits: undefined }).booting]).toEqual([["set 5"], []]);
  });

  test("the device and the report hear of a change, and only of a change", () => {
    const { agent, links, acts } = running();
    const news = [0, 5].map((credited) => {
      links[0].credited = credited;
      updateSetpoint(agent);
      return agent.unreported;
    });
    expect([news, acts]).toEqual([[false, true], ["set 205"]]);
  });
});

describe("a payment", () => {
  test("is what is owed, as far as the min allows, and never below 0", () => {
    expect([payment(5, 30, 20), payment(15, 30, 20), payment(5, 10, 20)]).toEqual([5, 10, 0]);
  });

  test("lowers the setpoint, is stored, and only then is told, to its taker alone", () => {
    const board = owing(30, -40);
    expect(needsCommit(board.agent)).toBe(true);
    commit(board.agent);
    expect([...each(board, "paid"), ...each(board, "outbox")]).toEqual([30, 0, ASK, 0]);
    expect([board.acts, needsCommit(board.agent)]).toEqual([["set 170", "store 0"], false]);
  });

  test("counts what was credited and paid before, and stops at the min", () => {
    const board = owing(500, 30);
    Object.assign(board.links[1], { credited: 9, paid: 4, dropped: true });
    commit(board.agent);
    expect([...each(board, "paid"), ...each(board, "outbox")]).toEqual([150, 39, ASK, 0]);
  });

  test.each([
    [2, [180, 0]],
    [3, [0, 180]],
  ])("that is too little for both links goes, after record %i, as %j", (serial, paid) => {
    const board = owing(500, 500);
    commit(Object.assign(board.agent, { serial }));
    expect(each(board, "paid")).toEqual(paid);
  });

  test.each([
    [{ joined: false }, {}],
    [{ closed: true }, {}],
    [{}, { confirmed: false }],
    [{}, { baseUnits: 19 }],
  ])("is not made over a link with %j by a board with %j", (link, state) => {
    const { agent, links } = owing(30, 0);
    Object.assign(links[0], link);
    expect(needsCommit(Object.assign(agent, state))).toBe(false);
  });

  test.each([
    [3, 4, [false, 5, 8, 6]],
    [8, 5, [false, 5, 8, 6]],
    [9, 5, [true, 5, 9, 6]],
    [8, 7, [true, 7, 8, 7]],
  ])(
    "that a neighbor tells of, as %d paid and %d credited, only raises the counters",
    (paid, credited, after) => {
      const { agent, links } = running();
      const link = Object.assign(links[0], { paid: 5, credited: 8, peerCredited: 6, joined: false });
      readCounters(agent, link, paid, credited);
      expect([needsCommit(agent), link.paid, link.credited, link.peerCredited]).toEqual(after);
    },
  );
});

describe("a record", () => {
  test("raises no setpoint by itself, is reported, and sets the pace of the next", () => {
    const { agent, links, acts } = running();
    Object.assign(links[0], { credited: 5, joined: false });
    agent.wakeMs = Infinity;
    const paces = [200, 60_000].map((nowMs) => {
      commit(Object.assign(agent, { nowMs, unsaved: true }));
      return [agent.nextStoreMs, changeMs(agent)];
    });
    expect(paces.flat()).toEqual([2000, -1000, 61_000, 58_000]);
    expect([acts, agent.unsaved, agent.unreported]).toEqual([["store 0", "store 1"], false, true]);
    expect(agent.wakeMs).toBe(Infinity);
  });

  test("puts as much of a min in force as the board holds, and takes none of it back", () => {
    const { agent, links } = running({ terms: termsWith([1, 230, 0, 0]) });
    const floors = [-30, 20, 80].map((credited) => {
      links[0].credited = credited;
      commit(agent);
      return [agent.floorUnits, agent.optimizer.agentRows[MIN]];
    });
    expect(floors.flat()).toEqual([200, 290, 220, 290, 250, 250]);
  });

  test("that is the first fills both slots", () => {
    const { agent, acts, slots } = boot();
    commit(agent);
    expect([acts, slots[0]]).toEqual([["store 1", "store 0"], slots[1]]);
  });

  /** Records 1, 2 and 3 of one board, which has paid 30 more in each. */
  function records() {
    const { agent, links, slots } = running();
    const later = [30, 60].map((paid) => {
      Object.assign(links[1], { paid, credited: 4 });
      commit(Object.assign(agent, { spareUnits: 9, local: [2, 400, 1, 2], terms: termsWith([2, 1, 0, 0]) }));
      return slots[agent.serial % 2];
    });
    return [running().slots[0], ...later];
  }

  test("gives back all that it holds, and the rounds start from what was paid", () => {
    const { agent, booting } = boot({}, records().slice(1));
    expect(agent).toMatchObject({ serial: 3, floorUnits: 20, spareUnits: 9, epoch: 1, depth: 2 });
    expect([agent.local, agent.terms]).toEqual([[2, 400, 1, 2], termsWith([2, 1, 0, 0])]);
    expect([booting, agent.optimizer.agentRows[SHARE]]).toEqual([["set 144"], 144]);
  });

  test("is trusted only beside another, and the next goes to the other slot", () => {
    const [first, second, third] = records();
    const bootFrom = (...slots) => {
      const { agent, links } = boot({}, slots);
      return [agent.serial, agent.lastSerial, links[1].paid];
    };
    expect(bootFrom(first, first)).toEqual([1, 1, 0]);
    expect(bootFrom(second, first)).toEqual([2, 2, 30]);
    expect(bootFrom(first, undefined)).toEqual([0, 2, 0]);
    expect(bootFrom(second, third.slice(1))).toEqual([0, 2, 30]);
    expect(bootFrom(undefined, third)).toEqual([0, 3, 60]);
    for (const edit of [(fields) => fields.with(0, FORMAT + 1), (fields) => fields.with(1, 5)])
      expect(bootFrom(second, pack(edit(unpack(third))))).toEqual([0, 2, 30]);
  });
});

describe("a board without a record", () => {
  const KNOWN = Infinity;
  const beside = (turn, state) => ({ terms: termsWith([2, 0, 0, turn]), ...state });

  /** Its depth after it has heard these of its neighbors, or "stored". */
  function outcome(depths, state, settings) {
    const { agent, links } = boot(settings);
    for (const link of links) link.peerDepth = depths[link.place];
    recover(Object.assign(agent, state));
    return agent.serial && agent.epoch ? "stored" : agent.depth;
  }

  test.each([
    [[KNOWN, -1], {}, 0],
    [[KNOWN, 1], {}, 2],
    [[KNOWN, 2], {}, "stored"],
    [[4, KNOWN], { besideRecord: BESIDE_RECORD }, 5],
    [[5, KNOWN], { besideRecord: BESIDE_RECORD }, "stored"],
    [[KNOWN, KNOWN], { baseUnits: 10 }, "stored"],
    [[KNOWN, KNOWN], { baseUnits: 9 }, -1],
    [[KNOWN, -1], { baseUnits: 9 }, 0],
    [[KNOWN, KNOWN], { baseUnits: 9, terms: [1, 300, 1, 540, 0] }, -1],
    [[KNOWN, -1], beside(GONE), 0],
    [[KNOWN, -1], beside(GONE, { termsAttested: true }), "stored"],
    [[KNOWN, -1], beside(JOINING, { termsAttested: true }), 0],
    [[KNOWN, KNOWN], beside(LEAVING), 3],
  ])("with the depths %j beside it, and %j, comes to %s", (depths, state, expected) => {
    expect(outcome(depths, state)).toBe(expected);
  });

  test.each([
    [{ baseUnits: 9 }, -1],
    [{ baseUnits: 9, terms: [1, 300, 1, 540, 0] }, "stored"],
    [beside(LEAVING), "stored"],
  ])("that is the keeper, with %j, comes to %s", (state, expected) => {
    expect(outcome([KNOWN, KNOWN], state, { keeper: 1 })).toBe(expected);
  });

  test("tells of a new depth once, with its device at its lowest by then", () => {
    const board = boot();
    const told = [0, 1].map(() => {
      for (const link of board.links) Object.assign(link, { peerDepth: 0, outbox: 0 });
      recover(Object.assign(board.agent, { unreported: false, setpointUnits: 10 }));
      return [...each(board, "outbox"), board.agent.unreported];
    });
    expect(told.flat()).toEqual([ASK, ASK, true, 0, 0, false]);
    recover(Object.assign(board.agent, { setpointUnits: undefined }));
    expect(board.acts).toEqual(["set 10"]);
  });
});
