/** An operator's changes where boards have missed a release, or have forgotten one. */
import { expect, test } from "vitest";
import { BAND, FENCED, GONE } from "../../../firmware/ledger/membership.ts";
import { seal, unseal } from "../../../firmware/wire/seal.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { factsOf } from "../../../protocol/fleet-facts.ts";
import { wipe } from "../../support/fleets/fleets.ts";
import { rounded, set, settledFleet, switchOff, wishing } from "../../support/fleets/version-2.ts";

const [A, B, C, D] = [0, 1, 2, 3];
const release = (agent) => ({ agent, action: "release" });
const join = (agent) => ({ agent, action: "join" });

/** Four boards that are all neighbors, of which d was released while it was off, and so knows nothing of it. */
function withoutD() {
  const fleet = settledFleet(wishing([50, 50, 50, 50], 48, "complete", { membership: "releasable" }));
  const restoreD = switchOff(fleet, D);
  expect(set(fleet, release("d")).state).toBe("in force");
  fleet.runFor(20_000);
  return { fleet, restoreD };
}

const cutOff = (fleet, index) => fleet.network.cut((from, to) => from === index || to === index);
const stepOf = (fleet, change) => fleet.nextStep(change, fleet.clock.nowMs);
const generationOf = (fleet, index) => factsOf(fleet.liveReports())[1 + index][4];

/** For each command of the next step: the board that gets it, the board that it is about, and the standing. */
function nextTold(fleet, change) {
  return stepOf(fleet, change).commands.map(({ index, bytes }) => {
    const [, key, , standing] = unseal(CRC, fleet.plan.fleet.planId, bytes);
    return [index, key - 1, standing];
  });
}

test("a board that has missed its own release is told of it before the next one begins", () => {
  const { fleet, restoreD } = withoutD();
  cutOff(fleet, D);
  restoreD();
  fleet.runFor(5000);
  expect(nextTold(fleet, release("c"))).toEqual([[D, D, GONE]]);
});

test("a wiped board is told of releases in the order in which they were made", () => {
  const { fleet } = withoutD();
  switchOff(fleet, C);
  set(fleet, release("c"));
  cutOff(fleet, A);
  wipe(fleet, A)();
  fleet.runFor(5000);
  expect(nextTold(fleet, release("c"))).toEqual([[A, D, GONE]]);
});

test("a release does not wait for a gone board to keep more of a fence than it may", () => {
  const { fleet, restoreD } = withoutD();
  restoreD();
  for (const change of [release("c"), join("c")]) {
    if (change.action === "release") switchOff(fleet, C)();
    fleet.runFor(20_000);
    expect(set(fleet, change).state, change.action).toBe("in force");
  }
  fleet.runFor(60_000);
  expect([rounded(fleet), fleet.breaches]).toEqual([[16, 16, 16, 0], []]);
});

test("a gone board is told of a fence only after those that can keep all of it", () => {
  const { fleet, restoreD } = withoutD();
  restoreD();
  fleet.runFor(20_000);
  expect(nextTold(fleet, release("c"))).toEqual([A, B, C].map((index) => [index, C, FENCED]));
});

/** c is fenced and falls silent. Then a and b are wiped, d returns unawares, and the fence reaches them late. */
function withForgottenRelease() {
  const { fleet, restoreD } = withoutD();
  const earlier = generationOf(fleet, D);
  const [{ bytes }] = stepOf(fleet, release("c")).commands;
  const mend = cutOff(fleet, C);
  fleet.command(C, bytes);
  fleet.runFor(20_000);
  const restoreC = switchOff(fleet, C);
  mend();
  for (const restore of [wipe(fleet, A), wipe(fleet, B), restoreD]) restore();
  fleet.runFor(5000);
  fleet.command(D, bytes);
  fleet.runFor(20_000);
  return { fleet, restoreC, earlier };
}

test("a release is refused while only its own board may recall an earlier one", () => {
  const { fleet } = withForgottenRelease();
  expect(set(fleet, release("c")).reason).toMatch(
    /^An earlier release has been forgotten since "c" was fenced/,
  );
});

test("with that board erased, the release goes on, and still counts as the later one", () => {
  const { fleet, restoreC, earlier } = withForgottenRelease();
  fleet.boards[C].wipe();
  restoreC();
  fleet.runFor(5000);
  expect(set(fleet, release("c")).state).toBe("in force");
  expect(generationOf(fleet, C)).toBeGreaterThan(earlier);
});

/** The fence of an operator who saw only boards that had forgotten d's release. */
function fenceAnew(fleet) {
  fleet.command(A, seal(CRC, fleet.plan.fleet.planId, [0, 1 + D, 2 * BAND, FENCED, 0]));
  fleet.runFor(20_000);
}

test.each([
  ["its own", true, [A, B, C]],
  ["its neighbors'", false, [D]],
])("a board may not join while %s counters are of a release that no fact tells of", (_, hasHeard, wiped) => {
  const { fleet, restoreD } = withoutD();
  if (hasHeard) restoreD();
  fleet.runFor(20_000);
  fenceAnew(fleet);
  for (const restore of [...wiped.map((index) => wipe(fleet, index)), restoreD]) restore();
  fleet.runFor(20_000);
  expect(set(fleet, join("d")).reason).toBe(
    'The last release of "d" has been forgotten. Release it again first.',
  );
});

/** d's release is forgotten by all but d, which is off again. The others, all without a record, hold a new fence. */
function withOnlyItsBoardRecalling() {
  const { fleet, restoreD } = withoutD();
  restoreD();
  fleet.runFor(20_000);
  const restore = switchOff(fleet, D);
  for (const boot of [A, B, C].map((index) => wipe(fleet, index))) boot();
  fleet.runFor(5000);
  fleet.command(A, seal(CRC, fleet.plan.fleet.planId, [0, 1 + D, BAND, FENCED, 0]));
  fleet.runFor(20_000);
  return { fleet, restore };
}

test("a silent board is not released by boards that all lack a record", () => {
  const { fleet, restore } = withOnlyItsBoardRecalling();
  expect(set(fleet, release("d")).reason).toMatch(/^No member has a record, so only "d" can tell/);
  restore();
  fleet.runFor(20_000);
  expect(set(fleet, release("d")).state).toBe("in force");
  fleet.runFor(60_000);
  expect([rounded(fleet), fleet.breaches]).toEqual([[16, 16, 16, 0], []]);
});

test("nor does it join from a fence whose release it alone may have seen finished", () => {
  const { fleet } = withOnlyItsBoardRecalling();
  expect(stepOf(fleet, join("d"))).toMatchObject({ state: "pending", commands: [], waitingFor: [D] });
});

test("a board that may have missed its own release is no witness that another has joined", () => {
  const { fleet, restoreD } = withoutD();
  for (const index of [A, B, C]) fleet.cutPower(index);
  restoreD();
  fleet.runFor(5000);
  expect(set(fleet, join("a")).state).toBe("pending");
});
