import { serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { verifyLog } from "../../../gateway/log/verify.ts";
import { makePlan } from "../../../plan/make-plan.ts";
import { parseScenario } from "../../../scenario/load.ts";
import { scratchFile } from "../../support/cli.ts";
import { FIELD, jitter, LINK_FIELD, sitePlan, watchSimulated } from "../simulated.ts";
import { auditTrial } from "./under-faults.ts";

const timing = { heartbeatMs: 3000 };
const KEPT = { verdict: "kept", reasons: [] };
const saying = (verdict, ...patterns) => ({
  verdict,
  reasons: expect.arrayContaining(patterns.map((pattern) => expect.stringMatching(pattern))),
});

function settled(plan, delayMs) {
  const watch = watchSimulated(plan, delayMs);
  watch.fleet.boot();
  expect(watch.run(20_000)).toMatchObject(KEPT);
  expect(watch.auditor.isSettled(20_000)).toBe(true);
  return watch;
}

const site = (fields, each, delayMs) =>
  settled(sitePlan("abcd", { total: 40, timing, ...fields }, each), delayMs);
const verified = ({ log }) =>
  verifyLog(scratchFile("fleet.jsonl", log.map((entry) => JSON.stringify(entry)).join("\n")));
const neverBroken = ({ verdicts }) =>
  expect(verdicts.filter(({ verdict }) => verdict === "broken")).toEqual([]);

/** The log must show the same, though it holds no verdict. */
async function expectBroken(watch, forMs, pattern) {
  expect(watch.run(forMs)).toMatchObject(saying("broken", pattern));
  expect(await verified(watch)).toMatchObject(saying("broken", pattern));
}

const agents = [..."abcd"].map((id, i) => ({
  id,
  cost: { type: "quadratic", a: 1, b: -4 * i },
  min: 0,
  max: 30,
}));
const roundsPlan = makePlan(parseScenario({ version: 2, total: 40, epsilon: 0.1, agents, timing }));

test("fleets under the torture's faults get no false alarm, and are kept once they rest", () => {
  let rested = 0;
  for (let seed = 1; seed <= 15; seed++) {
    const trial = auditTrial(seed);
    if (trial.failures.length > 0) continue;
    expect(
      trial.verdicts.find(({ verdict }) => verdict === "broken"),
      `seed ${seed}`,
    ).toBeUndefined();
    if (!trial.isAtRest) continue;
    expect(trial.now, `seed ${seed}`).toMatchObject(KEPT);
    rested++;
  }
  expect(rested).toBeGreaterThan(10);
});

test("the shares of a fleet that runs rounds are added up, and its log verifies", async () => {
  const watch = settled(roundsPlan);
  expect(watch.auditor.lastSum).toMatchObject({ shareUnits: roundsPlan.totalUnits, transitUnits: 0 });
  expect(await verified(watch)).toMatchObject({
    ...KEPT,
    settled: true,
    warnings: [],
    rounds: expect.toSatisfy((n) => n > 0),
  });
});

describe("a board that lies is caught", () => {
  const add = (list, at, units) => list.splice(at, 1, list[at] + units);
  test.each([
    ["about its share", (fields) => add(fields[FIELD.work], 0, 1), /^b: its share/],
    [
      "about a link's total",
      (fields) => [add(fields[FIELD.work], 0, 1), add(fields[FIELD.links][0], LINK_FIELD.total, 1)],
      /^link (a–b|b–a): at epoch/,
    ],
    [
      "about its setpoint",
      (fields) => add(fields, FIELD.setpoint, 1),
      /^b: its setpoint .* above what it holds/,
    ],
    [
      "about a credit",
      (fields) => add(fields[FIELD.links][0], LINK_FIELD.credited, 1),
      /^link b–a: b has credited/,
    ],
    [
      "about the total",
      (fields) => [add(fields, FIELD.limit, fields[FIELD.limit]), add(fields, FIELD.setpoint, 1)],
      /^b: its setpoint .* above its part of the total \(40\)\. It goes by a total of 80/,
    ],
  ])("%s", async (_, lie, pattern) => {
    const watch = settled(roundsPlan);
    watch.tamper = (board, fields) => board === 1 && lie(fields);
    await expectBroken(watch, 15_000, pattern);
  });

  test("and until then nothing is called kept, nor any sum shown that counts parts twice", () => {
    const watch = settled(roundsPlan);
    watch.tamper = (board, fields) => board === 1 && add(fields[FIELD.links][0], LINK_FIELD.credited, 1);
    watch.run(3000);
    watch.fleet.boards[0].program.agent.port.sendReport = () => {};
    expect(watch.run(4000)).toMatchObject(saying("unknown", /credited a payment not yet reported by a/));
    expect(watch.auditor.setpointSum(27_000)).toBeUndefined();
  });

  test("that takes more from a released neighbor than it left", async () => {
    const watch = site({ membership: "releasable" });
    watch.fleet.cutPower(0);
    expect(watch.change({ agent: "a", action: "release" }).state).toBe("in force");
    expect(watch.run(10_000)).toMatchObject(KEPT);
    watch.tamper = (board, fields) => {
      if (board !== 1) return;
      add(fields[FIELD.links][0], LINK_FIELD.credited, watch.auditor.plan.wholeParts);
      add(fields, FIELD.setpoint, watch.units(1));
    };
    await expectBroken(watch, 4000, /^The setpoints add up to 41, above the total \(40\)/);
  });

  test("that goes back to a total which a lower one had replaced", async () => {
    const watch = site();
    expect(watch.change({ total: "28" }).state).toBe("in force");
    expect(watch.run(5000)).toMatchObject(KEPT);
    watch.tamper = (board, fields) =>
      board === 2 &&
      Object.assign(fields, {
        [FIELD.facts]: [],
        [FIELD.limit]: watch.units(40),
        [FIELD.setpoint]: watch.units(10),
      });
    await expectBroken(watch, 15_000, /^c: its setpoint \(10\) is above its part of the total \(28\)/);
  });
});

describe("slow devices", () => {
  const slow = () => ({ followMs: 5000, restMs: 0 });
  const lowerA = (watch) => watch.change({ agent: "a", max: "6" });

  test("a board that rises before its neighbor's device has followed is caught", async () => {
    const watch = site({}, slow);
    watch.agent(1).settings.followMs = 1;
    lowerA(watch);
    await expectBroken(watch, 10_000, /yet to follow.* may draw 4[12], above the total \(40\)/);
    expect(watch.fleet.breaches).not.toEqual([]);
  });

  test("the same rise is no breach where that device follows at once", () => {
    const watch = site({}, (id) => (id === "a" ? {} : slow()));
    watch.agent(1).settings.followMs = 1;
    lowerA(watch);
    expect(watch.run(10_000)).toMatchObject(KEPT);
    expect(watch.fleet.breaches).toEqual([]);
  });

  test.each([
    [
      "all reports are held up past the rise",
      (_, nowMs) => (nowMs > 20_000 ? Math.max(0, 26_000 - nowMs) : 0),
    ],
    ["the giver's are", (board, nowMs) => (board === 0 && nowMs > 20_000 ? Math.max(0, 25_900 - nowMs) : 0)],
    ["they overtake each other", jitter(1, 1000)],
  ])("honest boards get no alarm when %s", (_, delayMs) => {
    const watch = site({}, slow, delayMs);
    lowerA(watch);
    expect(watch.run(15_000)).toMatchObject(KEPT);
    expect(watch.setpoints()).toEqual([6, 12, 11, 11]);
    neverBroken(watch);
  });

  test("a lowered total is in force only once the devices have followed", () => {
    const watch = site({}, slow);
    watch.change({ total: "30" });
    watch.run(4000);
    expect(watch.auditor.sheddingNews(watch.fleet.clock.nowMs)).toMatch(
      /\(30\) is not yet in force: devices may still/,
    );
    watch.run(1500);
    expect(watch.auditor.isInForce(watch.fleet.clock.nowMs)).toBe(true);
  });
});

describe("with a meter", () => {
  const meter = { topic: "mains", timeoutMs: 20_000, fallback: 8 };
  const reads = (watch, amps) => watch.fleet.meter.set(watch.units(amps));

  test("a fleet that follows it down, and to the fallback, stays kept", async () => {
    const watch = site({ meter }, () => ({ followMs: 5000 }));
    const { length } = watch.verdicts;
    reads(watch, 25);
    watch.run(10_000);
    expect(watch.auditor.totalUnits(30_000)).toBe(watch.units(25));
    watch.fleet.meterSilences++;
    watch.run(40_000);
    expect([watch.auditor.totalUnits(70_000), watch.auditor.meter.isHeard(70_000)]).toEqual([
      watch.units(8),
      false,
    ]);
    expect(watch.verdicts.slice(length)).toEqual([]);
    expect(await verified(watch)).toMatchObject({ ...KEPT, warnings: [] });
  });

  test("an auditor is no larger after half an hour of readings than after five minutes", () => {
    const watch = site({ meter }, () => ({ followMs: 5000 }));
    const sizes = [];
    for (let minute = 0; minute < 30; minute++) {
      reads(watch, 40 - minute);
      watch.run(60_000);
      sizes.push(serialize(watch.auditor).length);
    }
    expect(sizes.at(-1) / sizes[4]).toBeLessThan(1.1);
    neverBroken(watch);
  });

  test("a site is not called settled before a rise has been paid for", () => {
    const watch = site(
      { meter, total: 50 },
      (id) => ({ followMs: 500, priority: Number(id === "a") }),
      jitter(2, 100),
    );
    for (const amps of [29, 33, 38, 30, 47]) {
      reads(watch, amps);
      for (let look = 0; look < 1000; look++) {
        watch.run(10);
        const { auditor, fleet } = watch;
        if (auditor.isSettled(fleet.clock.nowMs))
          expect(auditor.setpointSum(fleet.clock.nowMs)).toBe(auditor.totalUnits(fleet.clock.nowMs));
      }
      expect(watch.auditor.isSettled(watch.fleet.clock.nowMs)).toBe(true);
    }
  });

  test("a board that ignores it is named at once, and convicted after the timeout", async () => {
    const watch = site({ meter });
    Object.assign(watch.agent(2).settings, { hasMeter: false });
    reads(watch, 14);
    expect(watch.run(3400)).toMatchObject(saying("unknown", /^Using more than the meter leaves \(14\): c\./));
    expect(watch.run(19_000).verdict).toBe("unknown");
    await expectBroken(watch, 15_000, /^c: its setpoint .* the most that the meter has lately left \(14\)/);
  });

  test("a board that cannot hear it, and rests on a higher fallback, is not convicted", () => {
    const watch = site({ meter: { ...meter, fallback: 40 } });
    Object.defineProperty(watch.agent(2).meter, "untilMs", { get: () => [0] });
    reads(watch, 14);
    expect(watch.run(60_000)).toMatchObject(saying("unknown", /may read the meter's topic/));
    neverBroken(watch);
  });

  test("a gateway that has yet to hear it does not say kept, or broken", () => {
    const watch = watchSimulated(sitePlan("abcd", { total: 40, timing, meter }), (board, nowMs) =>
      board < 0 ? Math.max(0, 19_000 - nowMs) : 0,
    );
    watch.fleet.boot();
    expect(watch.run(18_000)).toMatchObject(saying("unknown", /^The gateway hears no meter/));
    expect(watch.run(2000)).toMatchObject(KEPT);
  });

  test("mins above the reading are not kept while that lasts, and the log remembers it", async () => {
    const watch = site({ meter: { ...meter, fallback: 24 } }, () => ({ min: 6 }));
    reads(watch, 20);
    await expectBroken(watch, 4000, /^The mins add up to 24, above what the meter leaves \(20\)/);
    watch.log.push({ type: "verdict", atMs: 24_000, ...watch.now });
    reads(watch, 24);
    expect(watch.run(1000)).toMatchObject(KEPT);
    expect(await verified(watch)).toMatchObject({
      ...KEPT,
      warnings: [expect.stringContaining("The mins add up")],
    });
  });
});

describe("with a dead board", () => {
  test.each([0, 2])(
    "(%d) a lower total is followed by the rest, and in force once it is released",
    (dead) => {
      const id = "abcd"[dead];
      const watch = site({ membership: "releasable" });
      watch.fleet.cutPower(dead);
      expect(watch.change({ total: "30" }, 10_000)).toEqual({ state: "accepted", waitingFor: [dead] });
      expect(watch.now).toMatchObject(saying("unknown", `The broker has lost ${id}`));
      expect(watch.auditor.sheddingNews(watch.fleet.clock.nowMs)).toContain(`${id} may still hold too much`);
      watch.change({ agent: id, action: "release" });
      expect(watch.run(10_000)).toMatchObject(KEPT);
      const { auditor, fleet } = watch;
      const nowMs = fleet.clock.nowMs;
      expect([auditor.isInForce(nowMs), auditor.isSettled(nowMs), auditor.setpointSum(nowMs)]).toEqual([
        true,
        true,
        watch.units(30),
      ]);
    },
  );

  test("and its neighbor wiped, the verdict names a way out that works", () => {
    const watch = site({ membership: "releasable" });
    watch.fleet.cutPower(2);
    const restore = watch.fleet.cutPower(3);
    watch.fleet.boards[3].wipe();
    restore();
    expect(watch.run(20_000)).toMatchObject(
      saying("unknown", /waiting for every neighbor: d\. c is silent.*"sumkeep set --agent c --release"/),
    );
    watch.change({ agent: "c", action: "release" }, 0);
    expect(watch.run(2000)).toMatchObject(
      saying("unknown", /of c is half done\. Finish it with "sumkeep set --agent c --release"/),
    );
    watch.change({ agent: "c", action: "release" });
    expect(watch.run(20_000)).toMatchObject(KEPT);
    expect(watch.auditor.setpointSum(watch.fleet.clock.nowMs)).toBe(watch.units(40));
  });

  test("a board that has left may be switched off", () => {
    const watch = site({ membership: "open" });
    expect(watch.change({ agent: "b", action: "leave" }).state).toBe("in force");
    watch.run(5000);
    watch.fleet.cutPower(1);
    expect(watch.run(30_000)).toMatchObject(KEPT);
    expect(watch.auditor.isSettled(watch.fleet.clock.nowMs)).toBe(true);
  });

  test("a released board that runs on is named", () => {
    const watch = site({ membership: "releasable" });
    watch.fleet.cutOff[1]++;
    watch.change({ agent: "b", action: "release" });
    watch.fleet.network.cut((from, to) => from === 1 || to === 1);
    watch.fleet.cutOff[1]--;
    expect(watch.run(5000)).toMatchObject(
      saying("unknown", /^A released share is still in use\. Switch off b\./),
    );
  });
});

test("a board on standby whose min is below zero leaves the others that much more", () => {
  const battery = { ...agents[3], min: -10, standby: true };
  const plan = makePlan(
    parseScenario({ version: 2, total: 20, epsilon: 0.1, agents: agents.with(3, battery), timing }),
  );
  const watch = settled(plan);
  watch.fleet.cutPower(3);
  expect(watch.run(5000)).toMatchObject(KEPT);
  expect(watch.auditor.setpointSum(25_000)).toBeGreaterThan(plan.totalUnits);
});

test("a fleet whose records were all erased rightly starts from its file's total", () => {
  const watch = site();
  watch.change({ total: "28" });
  watch.run(3000);
  const restores = watch.fleet.boards.map((_, board) => watch.fleet.cutPower(board));
  for (const board of watch.fleet.boards) board.wipe();
  for (const restore of restores) restore();
  expect(watch.run(30_000)).toMatchObject(KEPT);
  expect(watch.setpoints()).toEqual([10, 10, 10, 10]);
});
