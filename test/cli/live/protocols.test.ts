import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../support/cli.ts";
import { fetchAnew } from "../../support/live/fetch-anew.ts";
import { clientAt, eventually, KEPT, launch, metricsAt, smallFleet } from "../../support/live/live.ts";
import { PATIENT } from "../../support/live/watch.ts";

test("with coefficients, setpoints and limits are shown and taken in the device's own terms", async () => {
  // With y² for a cost, y is in proportion to the coefficient: 4·y and 2·y and y make 42 at y = 8, 4 and 2.
  const agents = [4, 2, undefined].map((coefficient, i) => ({
    id: "abc"[i],
    cost: { type: "quadratic", a: 1 },
    coefficient,
    min: 1,
    max: 10,
  }));
  const { file } = await smallFleet(3, {
    timing: PATIENT,
    total: 42,
    unit: "W",
    agents,
    protocol: undefined,
    epsilon: 0.01,
  });
  const up = launch(["up", file, "--home-assistant", "--json"]);
  const [page, broker] = [await up.pageUrl(), await up.brokerUrl()];
  const settlesAt = (...ys) =>
    eventually(async () => {
      const setpoints = ys.map((y, i) => [`agent_setpoint{agent="${"abc"[i]}"}`, expect.closeTo(y, 1)]);
      expect(await metricsAt(page)).toMatchObject({
        [KEPT]: 1,
        settled: 1,
        ...Object.fromEntries(setpoints),
      });
    });
  await settlesAt(8, 4, 2);
  const shares = { 'agent_share{agent="a"}': expect.closeTo(32, 1), setpoints_amount: 42 };
  await eventually(async () => expect(await metricsAt(page)).toMatchObject(shares));

  const set = (...flags) => launch(["set", file, "--broker", broker, ...flags]).ended;
  expect(await set("--agent", "a", "--min", "0.5")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("within the planned range, 1 to "),
  });
  expect((await set("--agent", "a", "--max", "5.5")).status).toBe(0);
  await settlesAt(5.5, 8, 4);
  // Now 2·b + c = 20, with (b + 2.5)/2 = c.
  expect((await set("--agent", "b", "--cost", '{"type":"quadratic","a":1,"b":5}')).status).toBe(0);
  await settlesAt(5.5, 7.5, 5);
  await eventually(async () =>
    expect(await (await fetchAnew(page)).text()).toMatch(/>5\.50* <span class="note">× 4<[\s\S]*>1 to 5\.5</),
  );

  const [client, retained] = [await clientAt(broker), {}];
  client.on("message", (topic, payload) => Object.assign(retained, { [topic]: String(payload) }));
  await client.subscribeAsync(["homeassistant/#", "sumkeep/+/state/+"]);
  await eventually(() => {
    const [a, c] = ["a", "c"].map((id) =>
      JSON.parse(retained[`homeassistant/sensor/sumkeep-cpu/setpoint-${id}/config`]),
    );
    expect([retained[a.state_topic], a.unit_of_measurement, c.unit_of_measurement]).toEqual([
      "5.5",
      undefined,
      "W",
    ]);
  });

  const { status, stdout } = await up.stop();
  expect([status, JSON.parse(stdout).agents[0]]).toMatchObject([
    0,
    { setpoint: "5.5", min: "1", max: "5.5" },
  ]);
});

const map = { type: "uniform", q: 0.125 };

test.each([
  ["a penalty", { protocol: { map, limits: { type: "penalty", shape: "power", c: 1 } } }],
  ["a barrier", { protocol: { map, limits: { type: "barrier", shape: "log", c: 1 } } }],
  ["a directed graph", { network: { topology: "ring", directed: true } }],
])("with %s, kept is said of the sum alone", async (cause, extras) => {
  const { file } = await smallFleet(4, { ...extras, timing: PATIENT });
  const log = join(scratchFolder(), "fleet.jsonl");
  const up = launch(["up", file, "--log", log]);
  const page = await up.pageUrl();
  await eventually(() => expect(up.output.stderr).toContain("Settled after"));
  expect(await metricsAt(page)).toMatchObject({ [KEPT]: 1, never_over_promised: 0 });
  expect(await (await fetchAnew(page, "/health")).json()).toMatchObject({ promises: ["exact sum"] });
  const html = await (await fetchAnew(page)).text();
  const ended = await up.stop();
  const verified = await launch(["verify", log]).ended;
  expect([ended.status, verified.status]).toEqual([0, 0]);
  for (const text of [html, ended.stderr, verified.stdout]) {
    expect(text).toContain(`With ${cause}, the setpoints carry no promise.`);
    expect(text).not.toContain("No more is handed out");
  }
});
