import { expect, test } from "vitest";
import { recorded, today } from "./builds.ts";
import { watchTrio } from "./fleets.ts";
import { lossesOf } from "./shapes.ts";

test("a live fleet keeps the release's routes, metrics, topics and results", async (context) => {
  const released = recorded("gateway");
  const { routes, metrics, topics, outcomes } = await watchTrio(context, today);
  expect(routes).toEqual(released.routes);
  expect(released.metrics.filter((sample) => !metrics.includes(sample))).toEqual([]);
  expect(released.topics.filter((topic) => !topics.includes(topic))).toEqual([]);
  for (const [name, { status, shape }] of Object.entries(released.outcomes)) {
    expect(outcomes[name].status, name).toBe(status);
    expect(lossesOf(shape, outcomes[name].shape), name).toEqual([]);
  }
});
