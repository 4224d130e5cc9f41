import { expect, test } from "vitest";
import { BareSite, programsOf } from "../../firmware/espruino/bare-site.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import { simulate } from "../../support/live/watch.ts";

const agents = [
  { type: "quadratic", a: 1, b: -12 },
  { type: "log", weight: 9, offset: 1 },
  { type: "polynomial", coefficients: [0, -9, 0.5, 0.01] },
].map((cost, i) => ({ id: `s${i}`, cost, min: 0, max: 8 }));

test.each([1, 2])(
  "in version %d, boards that differ only in their kind of cost get their own",
  async (version) => {
    const plan = planOf({ version, total: 14, agents, network: { topology: "ring" } });
    const site = new BareSite(plan, await programsOf(plan));
    for (const board of site.boards) board.powerOn();
    site.settle();
    expect(site.reports.map((report) => report.shareUnits)).toEqual(simulate(plan).shares);
  },
);
