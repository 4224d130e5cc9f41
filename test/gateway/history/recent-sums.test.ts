import { expect, test } from "vitest";
import { RecentSums } from "../../../gateway/history/recent-sums.ts";

test("an hour of reviews leaves five minutes of samples, each with a sum if its second had one", () => {
  const recent = new RecentSums();
  for (let atMs = 0; atMs < 3_600_000; atMs += 200)
    recent.add({ atMs, totalUnits: 9, sumUnits: atMs % 1000 === 400 ? 7 : undefined, shedding: false });
  expect(recent.samples.map((sample) => sample.sumUnits)).toEqual(Array(300).fill(7));
  expect(recent.samples[0].atMs).toBe(3_300_400);
});
