import { join } from "node:path";
import { expect, test } from "vitest";
import { clockMs } from "../../../gateway/audit/entry.ts";
import { verifyLog } from "../../../gateway/log/verify.ts";
import { makeChange } from "../../../gateway/operator.ts";
import { optimumOf } from "../../../grade/optimum.ts";
import { makePlan } from "../../../plan/make-plan.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { loadScenario } from "../../../scenario/load.ts";
import { chargers, QUICK, runFleet } from "../../deploy/host/support.ts";
import { startGateway } from "../../gateway/watched.ts";
import { scratchFile, scratchFolder } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { fetchAnew } from "../../support/live/fetch-anew.ts";
import {
  clientAt,
  eventually,
  KEPT,
  launch,
  metricsAt,
  metricsIn,
  smallFleet,
} from "../../support/live/live.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";
import { PATIENT } from "../../support/live/watch.ts";

/** A settled fleet on Mosquitto, with a gateway in this process that logs it. */
async function site(context, { file, plan }, engine = "node") {
  const { url } = await startMosquitto(context);
  const log = join(scratchFolder(context), "fleet.jsonl");
  const { gateway, client, metrics } = await startGateway(context, plan, { url }, { log });
  const fleet = await runFleet(context, plan, { url }, { engine });
  const shows = (wanted) =>
    eventually(async () => {
      const shown = metricsIn(await metrics());
      expect(shown).toMatchObject(wanted);
      return shown;
    });
  const settles = (wanted = {}) => shows({ [KEPT]: 1, settled: 1, ...wanted });
  await settles();
  return {
    url,
    fleet,
    shows,
    settles,
    set: (...flags) => launch(["set", file, "--broker", url, ...flags], {}, context).ended,
    /** As `set`, without the cost of a process. */
    async make(change) {
      const states = [];
      for await (const { state } of makeChange(gateway, client, change, context.signal)) states.push(state);
      expect(states.at(-1)).toBe("in force");
    },
    async verifies() {
      // The log ends on the present, in which a stall may have left a report stale.
      await eventually(() => {
        expect(gateway.audits.judge(clockMs())).toMatchObject({ verdict: "kept" });
        gateway.stop();
      });
      expect(await verifyLog(log)).toMatchObject({ verdict: "kept", warnings: [] });
    },
  };
}

const IN_FORCE = { status: 0, stdout: "In force.\n" };
const setpointOf = (id) => `agent_setpoint{agent="${id}"}`;

test.concurrent("real Espruino boards settle on the new optimum after a 30% drop and a new cost", async (context) => {
  espruinoBin(context);
  const small = await smallFleet(5, {}, context);
  const { set, settles, verifies } = await site(context, small, "espruino");
  const cost = { type: "cpu", capacity: 2, workload: 40, occupied: 20 };
  expect(await set("--total", "175")).toMatchObject(IN_FORCE);
  expect(await set("--agent", "s3", "--cost", JSON.stringify(cost))).toMatchObject(IN_FORCE);

  const { problem, epsilon } = small.plan;
  const optimum = optimumOf({ ...problem, total: 175, costs: problem.costs.with(2, cost) });
  await eventually(async () => {
    const metrics = await settles({ total_amount: 175, setpoints_amount: 175 });
    const errors = optimum.shares.map((best, i) => best - metrics[setpointOf(`s${i + 1}`)]);
    expect(Math.hypot(...errors)).toBeLessThanOrEqual(epsilon);
  });
  await verifies();
});

test.concurrent("a lowered total waits for a board that is off, and outlives a power cut of the keeper", async (context) => {
  const small = await smallFleet(4, {}, context);
  const { url, set, fleet, shows, settles, verifies } = await site(context, small);
  const { output, pageUrl } = launch(["gateway", small.file, "--broker", url, "--http", "0"], {}, context);
  const page = await pageUrl();
  await eventually(() => expect(output.stdout).toContain("Kept."));
  await fleet.powerOff(2);
  // s3 holds over 40, so the others cannot make room for 30 without it. A repeat does no harm.
  await eventually(async () => {
    const { status, stdout } = await set("--total", "30", "--timeout", "1", "--json");
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { state: "accepted", waitingFor: ["s3"] }]);
  });
  await shows({ total_amount: 30, total_in_force: 0 });
  await eventually(async () =>
    expect(await (await fetchAnew(page)).text()).toContain("s3 may still hold too much"),
  );
  await eventually(() => expect(output.stdout).toContain("s3 may still hold too much"));

  await fleet.powerOff(0);
  await shows({ 'agent_up{agent="s1"}': 0 });
  // One second may be too short to hear from the fleet at all.
  await eventually(async () =>
    expect(await set("--total", "120", "--timeout", "1")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("Not yet accepted: waiting for s1 (not connected)."),
    }),
  );
  await Promise.all([fleet.powerOn(0), fleet.powerOn(2)]);
  await settles({ total_amount: 30, total_in_force: 1, setpoints_amount: 30 });
  expect(await set("--total", "30")).toMatchObject(IN_FORCE);
  await eventually(() =>
    expect(output.stdout).toMatch(/not yet in force: s3 may still hold[\s\S]*The total \(30\) is in force/),
  );
  await verifies();
});

test.concurrent.for(["node", "espruino"])(
  "boards on %s leave, join and are released, and limits change",
  { timeout: 600_000 },
  async (engine, context) => {
    if (engine === "espruino") espruinoBin(context);
    const small = await smallFleet(4, { membership: "releasable" }, context);
    const { make, fleet, settles, verifies } = await site(context, small, engine);
    await make({ agent: "s2", action: "leave" });
    await settles({ [setpointOf("s2")]: 0, setpoints_amount: 200 });
    await make({ agent: "s2", action: "join", min: "60", max: "70" });
    await settles({ [setpointOf("s2")]: expect.closeTo(60, 0) });

    await fleet.powerOff(2);
    await make({ agent: "s3", action: "release" });
    await settles({ 'agent_up{agent="s3"}': 0, setpoints_amount: 200 });
    await fleet.powerOn(2);
    await settles({ [setpointOf("s3")]: 0, setpoints_amount: 200 });
    await verifies();
  },
);

test.concurrent("a table's fleet is found by its planned total, and what cannot be done is refused", async (context) => {
  const file = scratchFile("site.csv", "id,a,b,min,max\na,1,0,6,16\nb,1,-4,6,16\nc,1,-8,6,16\n", context);
  const plan = makePlan(await loadScenario(file, { total: "32" }));
  const { url, set, settles } = await site(context, { file, plan });
  const planned = ["--planned-total", "32"];
  const refusals = [
    [["--total", "30"], /gives no total.*--planned-total/],
    [["--planned-total", "33", "--total", "30"], /Another plan .* a, b and c/],
    [[...planned, "--total", "17"], /^Refused: .*below the sum of the minimums \(18\)/],
    [[...planned, "--agent", "z", "--max", "10"], /^Refused: No agent has the id "z"/],
    [[...planned, "--agent", "b", "--leave"], /^Refused: .*"membership"/],
    [[...planned, "--agent", "b", "--cost", "{a:1}"], /^--cost: .* is not JSON/],
    [[...planned, "--agent", "b", "--cost", '{"type":"quadratic","a":"x"}'], /^--cost\.a/],
    [planned, /give a total, or an agent/],
  ];
  expect(await Promise.all(refusals.map(([flags]) => set(...flags)))).toEqual(
    refusals.map(([, reason]) => ({ status: 2, stdout: "", stderr: expect.stringMatching(reason) })),
  );
  await settles({ total_amount: 32 });

  await (await clientAt(url, context)).publishAsync(topicsOf(plan).total, "30.5", { retain: true });
  await settles({ total_amount: 30.5 });
  expect(await set(...planned, "--total", "3.1e1")).toMatchObject({
    ...IN_FORCE,
    stderr: expect.stringContaining('retains "30.5"'),
  });
  await settles({ total_amount: 31 });
});

test.concurrent("up plays a scenario's events, and grades the problem that they leave", async (context) => {
  const events = [
    { atMs: 0, total: 140 },
    { atMs: 100, agent: "s4", max: 30 },
    { atMs: 200, agent: "s2", action: "release" },
  ];
  const { file } = await smallFleet(4, { events }, context);
  const { status, stdout } = await launch(
    ["up", file, "--until-settled", "--timeout", "100", "--json"],
    {},
    context,
  ).ended;
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({
    status: "settled",
    total: "140",
    maxSumError: "0",
    failures: [],
    warnings: [],
  });
  expect(result.agents[1]).toMatchObject({ share: "0", setpoint: "0", optimum: 0 });
  expect(result.agents[3]).toMatchObject({ max: "30", optimum: 30 });
  expect(result.error).toBeLessThanOrEqual(result.epsilon);
  expect(status).toBe(0);
});

test.concurrent("up grades against what set has made of the problem, even with too little demand left", async (context) => {
  const agents = ["a", "b", "c"].map((id) => ({ id, cost: { type: "quadratic", a: 1 }, min: 0, max: 16 }));
  const { file, plan } = await smallFleet(
    3,
    { total: 45, epsilon: 0.001, agents, protocol: undefined, timing: PATIENT },
    context,
  );
  async function resultAfter(changes, wanted) {
    const up = launch(["up", file, "--json"], {}, context);
    const page = await up.pageUrl();
    const broker = await up.brokerUrl();
    for (const flags of changes)
      expect(await launch(["set", file, "--broker", broker, ...flags], {}, context).ended).toMatchObject(
        IN_FORCE,
      );
    await eventually(async () =>
      expect(await metricsAt(page)).toMatchObject({ [KEPT]: 1, settled: 1, ...wanted }),
    );
    const { status, stdout } = await up.stop();
    const { failures, ...result } = JSON.parse(stdout);
    expect([status, failures]).toEqual([0, []]);
    return { ...result, optima: result.agents.map(({ optimum }) => Number(optimum.toFixed(2))) };
  }
  const cost = '{"type":"quadratic","a":1,"b":-0.6}';
  const [lowered, idle] = await Promise.all([
    resultAfter(
      [
        ["--total", "0.9"],
        ["--agent", "b", "--cost", cost],
      ],
      { total_amount: 0.9, [setpointOf("b")]: expect.toSatisfy((b) => Math.abs(b - 0.5) <= plan.epsilon) },
    ),
    resultAfter([["--agent", "c", "--max", "0"]], { setpoints_amount: 32 }),
  ]);
  expect(lowered).toMatchObject({ total: "0.9", optima: [0.2, 0.5, 0.2] });
  expect(idle).toMatchObject({ total: "45", setpointSum: "32", optima: [16, 16, 0], error: 0 });
});

test.concurrent("version 2 takes every change with its first board dead, and says in force only when it is", async (context) => {
  const fields = { total: 40, membership: "releasable", timing: QUICK };
  const small = await chargers(context, ["a", "b", "c", "d"], fields, () => ({ followMs: 300 }));
  const { set, fleet, shows, settles, verifies } = await site(context, small);
  await fleet.powerOff(0);
  await eventually(async () => {
    const { status, stdout } = await set("--total", "28", "--timeout", "1", "--json");
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { state: "accepted", waitingFor: ["a"] }]);
  });
  await shows({ total_amount: 28, total_in_force: 0, [KEPT]: 0, [setpointOf("b")]: 7 });
  expect(await set("--agent", "b", "--leave")).toMatchObject(IN_FORCE);
  await shows({ [setpointOf("b")]: 0 });
  expect(await set("--agent", "a", "--release")).toMatchObject(IN_FORCE);
  await settles({ total_in_force: 1, [setpointOf("c")]: 14, 'agent_member{agent="a"}': 0 });
  expect(await set("--agent", "b", "--join", "--min", "6", "--max", "6")).toMatchObject(IN_FORCE);
  await settles({ [setpointOf("b")]: 6, [setpointOf("c")]: 11, setpoints_amount: 28 });
  await verifies();
});

test.concurrent("set warns of a total above the planned one, and of a max that a demand will replace", async (context) => {
  const demand = (id) => (id === "a" ? { demand: { topic: "a/car" } } : {});
  const { set } = await site(context, await chargers(context, ["a", "b"], { total: 25 }, demand));
  for (const [flags, warnings] of [
    [["--total", "30"], [expect.stringContaining("30 is above the planned total (25)")]],
    [["--total", "25"], null],
    [["--agent", "a", "--max", "8"], [expect.stringContaining("a has a demand")]],
    [["--agent", "b", "--max", "8"], null],
  ]) {
    const { status, stderr } = await set(...flags);
    expect([status, stderr.match(/^Warning.*/gm)]).toEqual([0, warnings]);
  }
});
