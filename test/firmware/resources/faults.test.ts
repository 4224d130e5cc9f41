import { expect, test } from "vitest";
import { EXAMPLES, loadExample, restOf } from "../../support/fleets/resources.ts";
import { Site } from "./site.ts";

test.each(EXAMPLES)(
  "the boards of %s end on the simulator's integers, though frames are late and lost",
  async (name) => {
    const { plan } = await loadExample(name);
    const site = new Site(plan, 1);
    site.loss = 0.02;
    site.settle();
    const { rounds, shares, setpoints } = restOf(plan);
    expect([site.shares, site.breaches]).toEqual([shares, []]);
    // A share that rests below its min leaves a debt, and which neighbor goes without depends on timing.
    const debts = shares.flatMap((row, i) => row.map((units, r) => plan.resources[r].minUnits[i] - units));
    const debt = debts.reduce((sum, units) => sum + Math.max(0, units), 0);
    expect(debt > 0).toBe(name === "three-phases");
    for (const [k, units] of setpoints.flat().entries()) {
      expect(Math.abs(site.told.flat()[k] - units)).toBeLessThanOrEqual(debt);
    }
    expect(new Set(site.boards.flatMap(({ agents }) => agents.map(({ round }) => round)))).toEqual(
      new Set([rounds]),
    );
  },
);

const FAULTS = [
  function powerCut(site, index) {
    site.powerOff(index);
    return () => site.powerOn(index);
  },
  function wipe(site, index) {
    site.powerOff(index);
    site.flash[index].length = 0;
    return () => site.powerOn(index);
  },
  function cutOff(site, index) {
    site.blocks = (from, to) => from === index || to === index;
  },
  function oneResourceCutOff(site, index) {
    site.blocks = (from, _to, resource) => from === index && resource === 1;
  },
];

test.each(["servers", "jobs"])(
  "the boards of %s are never over through faults, and then settle",
  async (name) => {
    const { plan, optimum } = await loadExample(name);
    for (let seed = 1; seed <= 2; seed++) {
      const site = new Site(plan, seed);
      const below = (count) => Math.floor(count * site.random.next());
      site.loss = 0.1;
      site.pass(5000);
      for (const fault of [...FAULTS.slice(seed), ...FAULTS.slice(0, seed)]) {
        const mend = fault(site, below(plan.boards.length));
        site.pass(below(15_000));
        site.blocks = () => false;
        mend?.();
        site.pass(3000 + below(8000));
      }
      site.loss = 0;
      site.settle();
      expect(site.breaches).toEqual([]);
      expect(
        plan.resources.map(({ totalUnits }, r) =>
          site.shares.reduce((rest, row) => rest - row[r], totalUnits),
        ),
      ).toEqual([0, 0]);
      expect(Math.abs(site.cost / optimum.cost - 1)).toBeLessThan(1e-4);
    }
  },
);
