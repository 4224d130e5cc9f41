import { expect, test } from "vitest";
import { Draw } from "../../../gateway/audit/draw.ts";

/** A device that takes 5 s to follow, whose setpoint falls from 16 to 6 at 20 s. Its board's clock is 77 s ahead. */
function drawAfter(delaysMs, lastNumber = 3) {
  const draw = new Draw(1, 5000, 1000);
  for (const [i, delayMs] of delaysMs.entries()) {
    const report = {
      number: i < 2 ? i + 1 : lastNumber,
      setpointUnits: i < 2 ? 16 : 6,
      stoodUntilMs: 77_000 + 10_000 * i,
    };
    draw.take(report, 10_000 * i + delayMs);
  }
  return draw;
}

test.each([
  [[0, 0, 0], true],
  [[900, 900, 900], true],
  [[0, 0, 3000], true],
  // All in one burst, which tells nothing of when they were sent.
  [[23_000, 13_000, 3000], false],
])("with reports %j ms late, no device is said to draw for longer than it can", (delaysMs, isKnown) => {
  const draw = drawAfter(delaysMs);
  expect(draw.unitsAt(23_500)).toBe(isKnown ? 16 : -Infinity);
  expect(draw.unitsAt(25_000)).toBe(-Infinity);
});

test("after a lost report, it is not known until when a setpoint stood", () => {
  expect(drawAfter([0, 0, 0], 4).unitsAt(20_000)).toBe(-Infinity);
});

/** The same device, from reports of [when it was sent, its delay, its setpoint]. */
function drawFrom(...reports) {
  const draw = new Draw(1, 5000, 1000);
  for (const [number, [sentMs, delayMs, setpointUnits]] of reports.entries())
    draw.take({ number, setpointUnits, stoodUntilMs: sentMs && 77_000 + sentMs }, (sentMs ?? 0) + delayMs);
  return draw;
}

test.each([
  ["agree, a second apart", [10_000, 0], [11_000, 0], true],
  ["agree, but are closer", [10_000, 0], [10_999, 0], false],
  ["differ by half a second and the drift", [10_000, 0], [11_498, 502], true],
  ["differ by more", [10_000, 0], [11_497, 503], false],
  ["differ by more the other way", [10_000, 600], [12_000, 0], false],
])("the board's clock is known from two reports that %s", (_, first, second, isKnown) => {
  expect(drawFrom([...first, 16], [...second, 6]).unitsAt(12_000)).toBe(isKnown ? 16 : -Infinity);
});

test.each([
  [
    [
      [1000, 300, 16],
      [2000, 100, 16],
      [4000, 400, 6],
      [5000, 400, 6],
      [6000, 400, 9],
    ],
    8100,
  ],
  [
    [
      [1000, 0, 16],
      [1999, 1, 6],
    ],
    5999,
  ],
])("a fall counts from the quickest report, less what that may have been late: %j", (reports, endMs) => {
  expect([endMs - 1, endMs].map((nowMs) => drawFrom(...reports).unitsAt(nowMs))).toEqual([16, -Infinity]);
});

test("a report without a time counts as lost", () => {
  expect(drawFrom([1000, 0, 16], [2000, 0, 16], [undefined, 0, 16], [4000, 0, 6]).unitsAt(4000)).toBe(
    -Infinity,
  );
});

test("a fall that is long over takes no room", () => {
  expect(drawFrom([500, 0, 16], [1000, 0, 6], [6001, 0, 6]).past.ended).toEqual([]);
});
