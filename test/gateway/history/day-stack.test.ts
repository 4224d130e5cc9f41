import { expect, test } from "vitest";
import { DayStack } from "../../../gateway/history/day-stack.ts";

const HOUR_MS = 3_600_000;

test("a week of samples leaves a bounded day, whose areas are what was handed out", () => {
  const day = new DayStack(30, 5000);
  const setpointsAt = (ms) => Array.from({ length: 30 }, (_, i) => (i * Math.floor(ms / HOUR_MS)) % 7);
  let most = 0;
  for (let ms = 0; ms < 168 * HOUR_MS; ms += 32_000) {
    day.add(5000 + ms, setpointsAt(ms), 200);
    most = Math.max(most, day.kept.length);
  }
  const slices = day.slices();
  expect(most).toBeLessThanOrEqual(241);
  expect((slices.at(-1).toMs - slices[0].fromMs) / HOUR_MS).toBeCloseTo(24, 0);
  for (const { fromMs, toMs, layerUnits, totalUnits } of slices.slice(0, -1)) {
    let handed = 0;
    for (let ms = fromMs; ms < toMs; ms += 32_000)
      for (const units of setpointsAt(ms - 5000)) handed += units * 32_000;
    expect([layerUnits.length, totalUnits]).toEqual([12, 200]);
    expect(layerUnits.reduce((sum, units) => sum + units)).toBeCloseTo(handed / (toMs - fromMs), 9);
  }
});
