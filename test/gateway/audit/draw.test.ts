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
