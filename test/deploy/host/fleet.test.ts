import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { totalOf } from "../../../protocol/v1/audit.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { root, scratchFolder } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { eventually } from "../../support/live/live.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";
import { startProxy } from "../../support/live/proxy.ts";
import {
  cpuPlan,
  expectSameAsSimulator,
  PATIENT,
  runFleet,
  smallPlan,
  until,
  watchFleet,
} from "../../support/live/watch.ts";
import { sharedFile } from "../../support/shared.ts";

async function runToRest(context, plan, engine) {
  const broker = await startMosquitto(context);
  const watch = await watchFleet(plan, broker);
  const told = [];
  await runFleet(plan, broker, engine, {
    onSetpoint: (index, units) => Object.assign(told, { [index]: units }),
  });
  await watch.settled(() => told.join() === watch.setpoints().join());
  expectSameAsSimulator(plan, watch);
  expect(told.reduce((sum, units) => sum + units)).toBeLessThanOrEqual(plan.totalUnits);
}

describe("through Mosquitto, a fleet ends on the simulator's integers", () => {
  test("with twelve Node agents", async (context) => {
    await runToRest(context, await cpuPlan(), "node");
  });

  test("with twelve Espruino interpreters", async (context) => {
    espruinoBin(context);
    await runToRest(context, await cpuPlan(), "espruino");
  });

  test("with both", async (context) => {
    espruinoBin(context);
    await runToRest(context, await cpuPlan(), (index) => (index % 3 === 1 ? "espruino" : "node"));
  });

  test("with Espruino interpreters on the 30_as dispatch case", async (context) => {
    espruinoBin(context);
    const plan = await planFile(sharedFile(context, "data/pglib/pglib_opf_case30_as.m"), {});
    Object.assign(plan.fleet, PATIENT);
    await runToRest(context, plan, "espruino");
  });

  test("beside another fleet with the same ids", async (context) => {
    const broker = await startMosquitto(context);
    const plans = [await smallPlan({ name: "a/#" }), await smallPlan({ name: "a/+", total: 21 })];
    const watches = await Promise.all(plans.map((plan) => watchFleet(plan, broker)));
    await Promise.all(plans.map((plan) => runFleet(plan, broker, "node")));
    for (const [i, watch] of watches.entries()) {
      await watch.settled();
      expectSameAsSimulator(plans[i], watch);
    }
  });
});

test("agents may start in any order, further apart than the timeout", async (context) => {
  const plan = await smallPlan({ timing: { retryMs: 100, timeoutMs: 1000, storeMs: 100 } });
  const broker = await startMosquitto(context);
  const watch = await watchFleet(plan, broker);
  const fleet = await runFleet(plan, broker, "node", { startsOff: () => true });
  for (const index of [2, 0, 1]) {
    await sleep(index === 2 ? 0 : 1500);
    await fleet.powerOn(index);
  }
  // So short a timeout may also strike mid-run, and then only the total and ε are promised.
  await watch.settled(() => watch.reports.every(({ links }) => links.every((link) => !link.dropped)));
  expect(watch.shares().reduce((sum, units) => sum + units)).toBe(plan.totalUnits);
  const errors = [14 / 3, 20 / 3, 26 / 3].map((best, i) => best - watch.shares()[i] * plan.scale.unit);
  expect(Math.hypot(...errors)).toBeLessThanOrEqual(plan.epsilon);
});

describe.for(["node", "espruino"])("a keeper on %s", (engine) => {
  async function settledFleet(context) {
    if (engine === "espruino") espruinoBin(context);
    const plan = await smallPlan({
      timing: { retryMs: 200, timeoutMs: 2000, heartbeatMs: 1000, storeMs: 100 },
    });
    const broker = await startMosquitto(context);
    const proxy = await startProxy(broker.port);
    onTestFinished(proxy.stop);
    const watch = await watchFleet(plan, broker);
    const fleet = await runFleet(plan, proxy, (index) => (index === 0 ? engine : "node"));
    await watch.settled();
    const sum = () => watch.setpoints().reduce((all, units) => all + units);
    const meter = async (total) => {
      const units = Number(total) * 10 ** plan.scale.decimals;
      // As a meter does, it says it again: a keeper that a stall has cost its connection misses it.
      await eventually(() => {
        watch.client.publish(topicsOf(plan).total, total);
        expect(totalOf(watch.reports[0])).toBe(units);
      });
      await watch.settled(() => sum() === units);
    };
    return { plan, proxy, watch, fleet, meter };
  }

  test("sends only heartbeats at rest, takes a plain total, and keeps it through a power cut", async (context) => {
    const { plan, watch, fleet, meter } = await settledFleet(context);
    // A stall can time a link out and wake the fleet. A quiet stretch must come all the same.
    await eventually(async () => {
      watch.messages.length = 0;
      const startMs = performance.now();
      await sleep(2 * plan.fleet.heartbeatMs);
      const beats = (performance.now() - startMs) / plan.fleet.heartbeatMs;
      expect(watch.messages.filter(({ payload }) => payload.length === plan.fleet.frameBytes)).toEqual([]);
      const sent = watch.messages.filter(({ from, to }) => from === "0" && to === "1").length;
      expect(sent).toBeGreaterThan(0);
      expect(sent).toBeLessThanOrEqual(3 * beats);
    });

    await meter("12.5");
    const { life, terms } = watch.reports[0];
    await fleet.powerOff(0);
    await until(() => watch.online[0] === "0", "the will");
    await fleet.powerOn(0);
    await watch.settled(() => watch.reports[0].life !== life && watch.online[0] === "1");
    expect(watch.reports[0].terms).toEqual(terms);
  });

  test("comes back from a connection that is frozen, and from one that is cut", async (context) => {
    const { proxy, watch, meter } = await settledFleet(context);
    for (const [fault, total] of [
      [proxy.freeze, "25"],
      [proxy.cut, "18"],
    ]) {
      watch.messages.length = 0;
      fault();
      await until(
        () => watch.messages.some(({ from, to, payload }) => `${from}${to}${payload}` === "0online1"),
        "a login",
      );
      await meter(total);
    }
  });
});

test("a Node agent publishes its report again to a broker that has lost it", async (context) => {
  const plan = await smallPlan();
  const first = await startMosquitto(context);
  const before = await watchFleet(plan, first);
  await runFleet(plan, first, "node");
  await before.settled();
  await first.stop();
  const second = await startMosquitto(context, { port: first.port });
  await (await watchFleet(plan, second)).settled();
  // This one comes too late to hear them, and has only what is retained.
  const after = await watchFleet(plan, second);
  await after.settled();
  expect(after.setpoints()).toEqual(before.setpoints());
});

test("an interpreter dies with its parent, even by SIGKILL", async (context) => {
  const script = `
    import { spawnEspruino } from ${JSON.stringify(join(root, "deploy/host/espruino-process.ts"))};
    const child = spawnEspruino(process.argv[1], process.argv[2], []);
    child.stdout.once("data", () => console.log(String(child.pid)));`;
  const bin = espruinoBin(context);
  context.skip(process.platform !== "linux", "it reads /proc");
  const args = ["--import=tsx", "--input-type=module", "-e", script, bin, scratchFolder()];
  const parent = spawn(process.execPath, args, { cwd: root });
  const pid = Number((await once(parent.stdout, "data"))[0]);
  const isAlive = () => {
    try {
      return !readFileSync(`/proc/${pid}/stat`, "utf8").includes(") Z");
    } catch {
      return false;
    }
  };
  expect(isAlive()).toBe(true);
  parent.kill("SIGKILL");
  await until(() => !isAlive(), "the interpreter to die");
});
