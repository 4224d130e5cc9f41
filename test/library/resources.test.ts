import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError, load, plan, simulate, startAgent } from "../../library/index.ts";
import { scratchFile, scratchFolder, sumkeep } from "../support/cli.ts";
import { twoResources } from "../support/fleets/resources.ts";
import { eventually } from "../support/live/live.ts";
import { startMosquitto } from "../support/live/mosquitto.ts";

test("several resources give what run gives, and the object is neither changed nor kept", async () => {
  const given = twoResources();
  const scenario = await load(given);
  expect([given, scenario.resources]).toEqual([twoResources(), ["cpu", "memory"]]);
  const printed = JSON.parse(sumkeep(["run", scratchFile("two.json", given), "--json"]).stdout);
  given.resources[0].total = 1;
  given.agents[0].max[0] = 1;
  const planned = plan(scenario);
  expect(simulate(planned)).toEqual(printed);
  expect(printed.resources).toMatchObject([...planned.resources]);
  expect(simulate(planned, { rounds: 2 })).toMatchObject({ status: "round-limit", rounds: 2 });
});

test("what does not go with them is an InputError that names the option", async () => {
  const error = await load(twoResources(), { total: 5 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^options\.total: total does not go with several resources/);
});

test("embedded agents get all their setpoints, and end where the simulator does", async (context) => {
  const planned = plan(await load(twoResources()));
  const [{ url }, folder, told] = [await startMosquitto(context), scratchFolder(), []];
  for (const [index, id] of planned.ids.entries()) {
    const onSetpoint = (setpoints) => Object.assign(told, { [index]: setpoints });
    context.onTestFinished(
      (await startAgent(planned, id, { broker: url, state: join(folder, id), onSetpoint })).stop,
    );
  }
  const wanted = simulate(planned).agents.map(({ setpoint }) => setpoint);
  await eventually(() => expect(told).toEqual(wanted));
});
