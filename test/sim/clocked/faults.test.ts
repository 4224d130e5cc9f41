import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runClocked } from "../../../sim/clocked/run.ts";
import { Fleet } from "../../../sim/clocked/v1/fleet.ts";
import { simulate } from "../../../sim/run.ts";
import { scratchFile, sumkeep } from "../../support/cli.ts";
import { planOf, wishScenario } from "../../support/fleets/fleets.ts";

const scenarioWith = (...events) => wishScenario([10, 20, 30], 60, { events });
const during = { atMs: 20_000, forMs: 40_000 };

/** From 25 to 55 s: who sent frames, and which of them arrived. Then who booted anew, and without a record. */
function effectOf(fault) {
  const fleet = new Fleet(planOf(scenarioWith({ ...during, ...fault })));
  const [heard, booted, blank] = [new Set(), new Set(), new Set()];
  for (const [to, board] of fleet.boards.entries()) {
    const receive = board.receive.bind(board);
    board.receive = (from, frame) => {
      if (board.powered && Math.abs(fleet.clock.nowMs - 40_000) < 15_000) heard.add("abc"[from] + "abc"[to]);
      receive(from, frame);
    };
  }
  const late = () => fleet.clock.nowMs >= during.atMs;
  fleet.watchers.push({
    onBoot: (i) => late() && booted.add("abc"[i]),
    onReport: ({ serial }, i) => late() && !serial && blank.add("abc"[i]),
  });
  const { failures, elapsedMs } = runClocked(fleet, {});
  expect(failures).toEqual([]);
  expect(elapsedMs).toBeGreaterThanOrEqual(60_000);
  return [heard, booted, blank].map((set) => [...set].sort().join(" "));
}

test.each([
  [{ fault: "power-cut", agent: "c" }, ["ab ba", "c", ""]],
  [{ fault: "power-cut", agent: "c", everyMs: 3000 }, ["ab ba bc cb", "c", ""]],
  [{ fault: "wipe", agent: "c" }, ["ab ba", "c", "c"]],
  [{ fault: "bit-flip", agent: "a" }, ["bc cb", "a", "a"]],
  [{ fault: "cut-off", agent: "b" }, ["", "", ""]],
  [{ fault: "cut-link", agent: "b", peer: "a" }, ["bc cb", "", ""]],
  [{ fault: "cut-link", agent: "b", peer: "a", oneWay: true }, ["ab bc cb", "", ""]],
  [{ fault: "partition", group: ["a", "b"] }, ["ab ba", "", ""]],
  [{ fault: "blackout" }, ["", "a b c", ""]],
])("%j does what it says, and the run outlasts it", (fault, effect) => {
  expect(effectOf(fault)).toEqual(effect);
});

test("a fault with no length lasts until the rest have settled around it", () => {
  const change = { atMs: 100_000, agent: "b", max: 5 };
  const fleet = new Fleet(planOf(scenarioWith({ atMs: 20_000, fault: "power-cut", agent: "c" }, change)));
  expect(runClocked(fleet, {}).failures).toEqual([]);
  expect(fleet.marks[0].toMs).toBeGreaterThan(130_000);
});

test("a set that is stopped leaves its change undone, and the next goes ahead", () => {
  const events = [
    { atMs: 10_000, fault: "power-cut", agent: "a", forMs: 60_000 },
    { atMs: 20_000, agent: "a", max: 5 },
    { atMs: 30_000, fault: "set-stopped", forMs: 1000 },
    { atMs: 40_000, agent: "b", max: 15 },
  ];
  const { agents, warnings } = simulate(planOf({ ...scenarioWith(...events), version: 2 }));
  expect(warnings).toEqual(['At 20000 ms, "a gets max 5" was stopped, and may be half done.']);
  expect(agents.map(({ setpoint }) => Math.floor(Number(setpoint) + 0.25))).toEqual([12, 15, 32]);
});

test("a flood of other breaches does not hide that the setpoints were over the total", () => {
  const fleet = new Fleet(planOf(scenarioWith()));
  for (let left = 100; left > 0; left--) fleet.breach("a counter is wrong.");
  for (const index of [0, 1, 2]) fleet.onSetpoint(index, fleet.plan.totalUnits);
  expect(fleet.breaches.length).toBeLessThan(100);
  expect(fleet.breaches.at(-1)).toMatch(/above the total/);
});

test("faults change nothing in a plan, also where no change is allowed", () => {
  const fault = { atMs: 0, fault: "wipe", agent: "b", forMs: 1000 };
  const soft = { protocol: { limits: { type: "penalty", shape: "power" } } };
  for (const rest of [{}, soft, { events: [{ atMs: 5, total: 50 }] }]) {
    const plain = wishScenario([10, 20, 30], 60, rest);
    const [given, faulty] = [plain, { ...plain, events: [fault, ...(plain.events ?? [])] }].map((one) =>
      planOf(one),
    );
    expect([faulty.fleet, faulty.scenario]).toEqual([given.fleet, given.scenario]);
    expect(simulate(faulty).failures).toEqual([]);
  }
});

test.each([
  [{ fault: "wipe" }, "events[1]: a wipe needs agent."],
  [{ fault: "wipe", agent: "z" }, 'events[1].agent: no agent has the id "z".'],
  [{ fault: "blackout", agent: "a" }, "events[1].agent: a blackout takes no agent, only forMs and spreadMs."],
  [{ fault: "wipe", agent: "a", max: 3 }, "events[1].max: a wipe takes no max"],
  [
    { fault: "cut-link", agent: "a", peer: "c" },
    'events[1].peer: "a" has no link to "c". Its neighbors are b.',
  ],
  [{ total: 5, forMs: 3 }, "events[1].forMs: forMs belongs to a fault."],
  [{ agent: "c", action: "leave", direct: true }, "events[1].direct: only an operator"],
  [{ agent: "z", max: 3 }, 'events[1].agent: no agent has the id "z".'],
])("%j is refused at its place in the file", (event, message) => {
  const scenario = scenarioWith({ ...during, fault: "blackout" }, { atMs: 1, ...event });
  expect(() => planOf(scenario)).toThrow(message);
});

test("up plays the faults that it can, outlasts them, and names the rest", () => {
  const events = [
    { atMs: 2500, fault: "wipe", agent: "a", forMs: 200 },
    { atMs: 2500, fault: "cut-link", agent: "b", peer: "c", forMs: 2000 },
    { atMs: 7000, fault: "bit-flip", agent: "c", forMs: 200 },
    { atMs: 1000, fault: "cut-off", agent: "c", forMs: 200 },
    { atMs: 1000, fault: "storm", loss: 0.5, forMs: 200 },
  ];
  const [file, log] = [scratchFile("s.json", scenarioWith(...events)), scratchFile("log.jsonl", "")];
  const { status, stdout } = sumkeep([
    "up",
    file,
    "--until-settled",
    "--timeout",
    "100",
    "--json",
    "--log",
    log,
  ]);
  const { warnings, failures, elapsedMs } = JSON.parse(stdout);
  expect([status, failures, elapsedMs > 7000]).toEqual([0, [], true]);
  expect(warnings).toEqual([expect.stringMatching(/^The storm at .* is not played/)]);
  const entries = readFileSync(log, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(entries.filter(({ type }) => type === "offline").map(({ board }) => board)).toEqual(
    expect.arrayContaining([0, 2]),
  );
});
