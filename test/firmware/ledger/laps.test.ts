/** Links whose counters are about to pass a lap, under random faults. */
import { expect, test } from "vitest";
import { LAP_PARTS } from "../../../firmware/ledger/laps.ts";
import { seal, unseal } from "../../../firmware/wire/seal.ts";
import { Random } from "../../../plan/numerics/random.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { cutLink, settle, wipe } from "../../support/fleets/fleets.ts";
import { play, sumOf } from "../../support/fleets/site-days.ts";
import { chargers } from "../../support/fleets/sites.ts";
import { rounded, set, settledFleet, switchOff, wishing } from "../../support/fleets/version-2.ts";

/** As if this much more had gone both ways over every link, and the fleet had then lost its power. */
function age(fleet, parts) {
  const { planId } = fleet.ledger;
  const restores = fleet.boards.map((_, i) => fleet.cutPower(i));
  for (const [i, board] of fleet.boards.entries()) {
    const record = unseal(CRC, planId, board.slots[0]);
    record[3] = record[3].map(([generation, paid, credited]) => [generation, paid + parts, credited + parts]);
    board.slots = [0, 1].map(() => seal(CRC, planId, record));
    fleet.exactSum.onRecord(i, board.slots[0]);
  }
  for (const restore of restores) restore();
}

const generationsOf = (fleet) => fleet.latest.flatMap(({ links }) => links.map((link) => link.generation));

test("a fleet passes a lap through lost frames, cuts and wipes, and can then release a board", () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const fields = { seed, membership: "releasable", channel: { loss: 0.1, delayMs: [1, 20] } };
    const fleet = settledFleet(wishing([20, 30, 40], 60, "ring", fields));
    age(fleet, LAP_PARTS - random.integer(0, fleet.ledger.wholeParts / 4));
    for (let turn = 0; turn < 6; turn++) {
      const index = random.integer(0, 2);
      fleet.makeDirect({ max: turn % 2 ? "100" : "1" }, (turn >> 1) % 3);
      fleet.runFor(random.integer(0, 2500));
      const faults = [
        () => fleet.cutPower(index),
        () => wipe(fleet, index),
        () => cutLink(fleet, index, (index + 1) % 3),
      ];
      const mend = random.pick(faults)();
      fleet.runFor(random.integer(0, 8000));
      mend();
      settle(fleet);
    }
    // A board that lost its power may have missed a change, or not have stored it.
    for (const index of fleet.boards.keys()) fleet.makeDirect({ max: "100" }, index);
    fleet.runFor(1000);
    settle(fleet);
    expect([rounded(fleet), fleet.holdsAllParts()], `seed ${seed}`).toEqual([[10, 20, 30], true]);
    expect(Math.max(...generationsOf(fleet))).toBe(1);
    switchOff(fleet, 0);
    expect(set(fleet, { agent: "a", action: "release" }).state).toBe("in force");
    fleet.runFor(60_000);
    expect([rounded(fleet), fleet.breaches]).toEqual([[0, 25, 35], []]);
  }
});

test("cars with a max of ten decimals go on taking turns after more parts than a counter holds", () => {
  const cars = Array(3).fill({ max: "15.652173913", step: undefined, restMs: 0 });
  const { fleet, result, ampsAt } = play(chargers(7, cars, { rotateMs: 20_000 }), 1000 * 20_000);
  expect(Math.max(...generationsOf(fleet))).toBeGreaterThan(10);
  expect([result.failures, sumOf(ampsAt(Infinity))]).toEqual([[], 7]);
});
