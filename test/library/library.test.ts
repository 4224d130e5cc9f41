import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import * as library from "../../library/index.ts";
import { root, scratchFolder, sumkeep } from "../support/cli.ts";
import { planOf, wishScenario } from "../support/fleets/fleets.ts";
import { eventually } from "../support/live/live.ts";
import { freePort, startMosquitto } from "../support/live/mosquitto.ts";
import { PATIENT, watchFleet } from "../support/live/watch.ts";

const { InputError, load, plan, simulate, startAgent } = library;
const CHARGERS = join(root, "test/release/fixtures/examples/chargers.csv");
const small = () => wishScenario([10, 20, 40], 40, { timing: PATIENT });

test("the entry gives these names, and its objects these fields", async () => {
  expect(Object.keys(library).sort()).toEqual(["InputError", "load", "plan", "simulate", "startAgent"]);
  const scenario = await load(small());
  expect(Reflect.ownKeys(scenario)).toEqual(["ids", "warnings"]);
  expect(Reflect.ownKeys(plan(scenario))).toEqual(["ids", "q", "bits", "epsilon", "rounds", "warnings"]);
  expect(() => scenario.ids.reverse()).toThrow(TypeError);
});

test("a file gives what the commands give", async () => {
  const planned = plan(await load(pathToFileURL(CHARGERS), { total: 50, epsilon: 0.1 }));
  const printed = (command) =>
    JSON.parse(sumkeep([command, CHARGERS, "--total", "50", "--epsilon", "0.1", "--json"]).stdout);
  const { ids, ...figures } = planned;
  expect(printed("plan")).toMatchObject(figures);
  const result = simulate(planned);
  expect(result).toEqual(printed("run"));
  expect(result.agents.map(({ id }) => id)).toEqual(ids);
  expect(result.agents.map(({ setpoint }) => setpoint)).toEqual(["8", "8", "12", "13", "6"]);
  expect(simulate(planned)).toEqual(result);
  expect(simulate(planned, { rounds: 2 })).toMatchObject({ status: "round-limit", rounds: 2 });
});

test("an object is neither changed nor kept", async () => {
  const given = small();
  const scenario = await load(given, { total: "43" });
  expect(given).toEqual(small());
  given.agents[2].cost.b = 0;
  const optima = simulate(plan(scenario)).agents.map(({ optimum }) => optimum);
  expect(optima).toEqual([1, 11, 31].map((share) => expect.closeTo(share, 9)));
});

const options = { broker: "mqtt://127.0.0.1:1", state: join(CHARGERS, "below"), onSetpoint() {} };
const agentWith = async (changes, id = "a") =>
  startAgent(plan(await load(small())), id, { ...options, ...changes });

test.each([
  [() => load(CHARGERS), /gives no total.* with options\.total\./],
  [() => load(CHARGERS, { totl: 50 }), /^options.*totl/],
  [() => load(CHARGERS, { total: Number.NaN }), /^options\.total/],
  [() => load(), /^scenario/],
  [async () => plan(await load(CHARGERS, { total: 5 })), /below the sum of the minimums \(6\)/],
  [async () => plan(load(small())), /await load/],
  [async () => simulate({ ...plan(await load(small())) }), /very object that `plan/],
  [async () => simulate(plan(await load(small())), { rounds: -1 }), /^options\.rounds/],
  [() => agentWith({}, "z"), /No agent has the id "z"/],
  [() => agentWith({ onSetpoint: undefined }), /^options\.onSetpoint/],
  [() => agentWith({ async onSetpoint() {} }), /must not be async/],
  [() => agentWith({ broker: "http://x" }), /^options\.broker: write mqtt:/],
  [() => agentWith({}), /cannot keep an agent's records there/],
])("bad input %# is an InputError that names it", async (act, message) => {
  const error = await act().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("embedded agents wait for their broker, end where the simulator does, and resume", async (context) => {
  const planned = plan(await load(small()));
  const [port, folder] = [await freePort(), scratchFolder()];
  const setpoints = { a: [], b: [], c: [] };
  const errors = [];
  async function start(id) {
    const agent = await startAgent(planned, id, {
      broker: `mqtt://127.0.0.1:${port}`,
      state: join(folder, id),
      onSetpoint: (setpoint) => setpoints[id].push(setpoint),
      onError: (error) => errors.push(error.message),
    });
    onTestFinished(agent.stop);
    return agent;
  }
  const agents = await Promise.all(planned.ids.map(start));
  expect(setpoints).toEqual({ a: ["0"], b: ["0"], c: ["0"] });
  await eventually(() => expect(errors).toContainEqual(expect.stringContaining("nothing listens there")));

  const watch = await watchFleet(planOf(small()), await startMosquitto(context, { port }));
  // Only a settled fleet has stored its last credits.
  await watch.settled();
  const wanted = simulate(planned).agents.map(({ setpoint }) => setpoint);
  expect(planned.ids.map((id) => setpoints[id].at(-1))).toEqual(wanted);

  if (process.platform === "linux") await expect(start("c")).rejects.toThrow(/another agent is running/);
  await agents[2].stop();
  setpoints.c = [];
  await start("c");
  expect(setpoints.c).toEqual([wanted[2]]);
});
