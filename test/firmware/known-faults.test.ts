/** Faults that took release 0.1.0 over its total or left it stuck, as scenarios that both versions must pass. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { makePlan } from "../../plan/make-plan.ts";
import { loadScenario } from "../../scenario/load.ts";
import { runClocked } from "../../sim/clocked/run.ts";
import { Fleet as Fleet1 } from "../../sim/clocked/v1/fleet.ts";
import { Fleet as Fleet2 } from "../../sim/clocked/v2/fleet.ts";
import { root } from "../support/cli.ts";
import { planOf, settle } from "../support/fleets/fleets.ts";
import { rounded, wishing } from "../support/fleets/version-2.ts";
import { whyNoRelease } from "../support/release.ts";
import { releaseSoftware } from "../support/release-software.ts";
import { sharedFile } from "../support/shared.ts";

const wipe = (atMs, agent, forMs = 50) => ({ atMs, fault: "wipe", agent, forMs });
const cut = (atMs, [agent, peer], forMs) => ({ atMs, fault: "cut-link", agent, peer, forMs });
const joins = (ids) => [...ids].map((agent, i) => ({ atMs: 5000 * (i + 1), agent, action: "join" }));
const STRANDED = expect.stringMatching(/^An operator is needed: switch every device off/);
const RIM = [..."bcdefg"];

function withMin(index, min, scenario) {
  scenario.agents[index].min = min;
  return scenario;
}

/** A board that is dead returns only after this time, at which the rest must be doing without it. */
const LOOK_MS = 300_000;
const dies = (atMs, agent) => ({ atMs, fault: "power-cut", agent, forMs: LOOK_MS });

/** Each has the setpoints that it must end on, and what version 1 does otherwise. */
const CASES = {
  "a min falls while the fleet sheds": {
    scenario: wishing([5, 55, 0], 60, "line", {
      channel: { delayMs: [10, 10] },
      events: [
        { atMs: 5000, agent: "c", min: 15 },
        { atMs: 30_000, total: 30 },
        { atMs: 30_100, agent: "c", min: 0, direct: true },
      ],
    }),
    setpoints: [0, 30, 0],
  },
  "the first board is cut off, takes a lower total, and is wiped": {
    scenario: wishing([40, 10, 10], 60, "ring", {
      events: [
        cut(10_000, "ab", 20_000),
        cut(10_000, "ac", 20_000),
        { atMs: 11_000, total: 45 },
        wipe(20_000, "a"),
      ],
    }),
    setpoints: [35, 5, 5],
    // Only the keeper had the total, so it was never said to be in force.
    inVersion1: { setpoints: [40, 10, 10] },
  },
  "the first board is cut off and wiped, and its meter speaks twice": {
    scenario: wishing([10, 50], 60, "line", {
      standby: [1],
      events: [
        ...joins("b"),
        cut(20_000, "ab", 30_000),
        wipe(20_000, "a"),
        { atMs: 25_000, total: 58, direct: true },
        { atMs: 35_000, total: 56, direct: true },
      ],
    }),
    setpoints: [8, 48],
  },
  "the first board is wiped while a join waits for a board that is away": {
    scenario: wishing([10, 20, 20, 10], 60, "ring", {
      standby: [3],
      events: [
        { atMs: 10_000, fault: "power-cut", agent: "b", forMs: 10_000 },
        { atMs: 11_000, agent: "d", action: "join" },
        wipe(20_000, "a"),
      ],
    }),
    setpoints: [10, 20, 20, 10],
  },
  "the first board is wiped while a leave waits for a board that is away": {
    scenario: wishing([10, 20, 15, 15], 60, "ring", {
      events: [
        { atMs: 10_000, fault: "power-cut", agent: "d", forMs: 10_000 },
        { atMs: 11_000, agent: "d", action: "leave" },
        wipe(20_000, "a"),
      ],
    }),
    setpoints: [15, 25, 20, 0],
    // The operator's leave is never finished.
    symptom: /^Finish the leave or release of d /,
  },
  "a dead board is released beside a wiped one": {
    scenario: wishing([10, 10, 40, 0, 0], 60, "ring", {
      events: [dies(20_000, "c"), wipe(21_000, "d"), { atMs: 40_000, agent: "c", action: "release" }],
    }),
    setpoints: [20, 20, 0, 10, 10],
    whileDead: { today: [20, 20, 0, 10, 10], release: [10, 10, 40, 0, 0] },
  },
  "the first board is dead through a blackout": {
    scenario: wishing([32, 32, 32, 32], 32, "ring", {
      membership: "releasable",
      events: [dies(20_000, "a"), { atMs: 30_000, fault: "blackout", forMs: 1000 }],
    }),
    setpoints: [8, 8, 8, 8],
    whileDead: { today: [8, 8, 8, 8], release: [8, 0, 0, 0] },
  },
  "both are wiped, and one has a min that may fall": {
    scenario: withMin(
      1,
      3,
      wishing([5, 55], 60, "line", {
        events: [wipe(10_000, "a"), wipe(10_000, "b", 700), { atMs: 30_000, agent: "b", min: 0 }],
      }),
    ),
    setpoints: [5, 55],
  },
  "a bit of a record flips": {
    scenario: wishing([0, 60], 60, "line", {
      events: [{ atMs: 10_000, fault: "bit-flip", agent: "a", forMs: 50 }],
    }),
    setpoints: [0, 60],
  },
  "a first member is wiped after others joined": {
    scenario: wishing([10, 20, 30], 60, "ring", {
      standby: [1, 2],
      events: [...joins("bc"), wipe(30_000, "a")],
    }),
    setpoints: [10, 20, 30],
  },
  "a board that joined is wiped, and cannot hear one that joined later": {
    scenario: wishing([3, 3, 3, 3, 48], 60, "line", {
      standby: [2, 3, 4],
      events: [...joins("cde"), cut(40_000, "de", 60_000), wipe(40_000, "d")],
    }),
    setpoints: [3, 3, 3, 3, 48],
  },
  "a hub was paid over one spoke, and all its rim is wiped": {
    scenario: wishing(Array(7).fill(0), 70, "line", {
      network: { links: [...RIM.map((id) => ["a", id]), ...RIM.slice(1).map((id, i) => [RIM[i], id])] },
      events: [
        ...RIM.slice(1).map((id) => cut(5000, `a${id}`, 95_000)),
        { atMs: 40_000, agent: "a", cost: { type: "quadratic", a: 1, b: -160 } },
        ...RIM.map((id) => wipe(100_000, id)),
      ],
    }),
    setpoints: [70, 0, 0, 0, 0, 0, 0],
    inVersion1: { failures: [STRANDED] },
  },
};

const fleetOf = (plan, software) =>
  plan.scenario.version === 2 ? new Fleet2(plan) : new Fleet1(plan, software);

function outcomeOf(plan, software) {
  const fleet = fleetOf(plan, software);
  let whileDead: number[] | undefined;
  fleet.clock.at(LOOK_MS, () => {
    if (fleet.boards.some(({ powered }) => !powered)) whileDead = rounded(fleet);
  });
  const { failures, warnings } = runClocked(fleet, {});
  return { failures, warnings, setpoints: rounded(fleet), whileDead };
}

describe.each(Object.entries(CASES))("%s", (_, { scenario, setpoints, whileDead, inVersion1, symptom }) => {
  test.each([1, 2])("version %d keeps its promises", (version) => {
    const expected = {
      failures: [],
      warnings: [],
      setpoints,
      whileDead: whileDead?.today,
      ...(version === 1 && inVersion1),
    };
    expect(outcomeOf(planOf({ ...scenario, version }))).toEqual(expected);
  });

  test("the release does not", async (context) => {
    context.skip(whyNoRelease() !== undefined, whyNoRelease());
    const outcome = outcomeOf(planOf({ ...scenario, version: 1 }), await releaseSoftware());
    if (whileDead) expect(outcome.whileDead).toEqual(whileDead.release);
    else expect(outcome.failures.join()).toMatch(symptom ?? /above the total|had not settled/);
  });
});

test.each([
  [1, "test/release/fixtures/examples"],
  [2, "examples"],
])("chargers of version %d back off from one that reboots every 4.5 s", async (version, folder) => {
  const fleet = fleetOf(makePlan(await loadScenario(join(root, folder, "chargers.yaml"), { version })));
  fleet.boot();
  settle(fleet);
  let writes = 0;
  fleet.watchers.push({ onRecord: (index) => index !== 2 && writes++ });
  const [first, second] = [0, 1].map(() => {
    writes = 0;
    for (let boots = 0; boots < 100; boots++) {
      fleet.cutPower(2)();
      fleet.runFor(4500);
    }
    return writes;
  });
  expect([first < 100, second, fleet.breaches]).toEqual([true, 0, []]);
});

test.for([1, 2])(
  "the scenario files of such faults keep their promises in version %d",
  async (version, context) => {
    const folder = sharedFile(context, "cases/faults");
    const files = readdirSync(folder);
    expect(files.length).toBeGreaterThan(5);
    for (const file of files) {
      const { failures, whileDead } = outcomeOf(
        makePlan(await loadScenario(join(folder, file), { version })),
      );
      if (file === "first-board-dead.yaml") expect(whileDead).toEqual([8, 8, 8, 8]);
      expect(failures, file).toEqual(version === 1 && file === "wheel.yaml" ? [STRANDED] : []);
    }
  },
);
