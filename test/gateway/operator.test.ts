import { expect, test } from "vitest";
import { clockMs } from "../../gateway/audit/entry.ts";
import { startBroker } from "../../gateway/embedded-broker.ts";
import { makeChange } from "../../gateway/operator.ts";
import { statusesOf } from "../../gateway/status.ts";
import { chargers, runFleet, servers } from "../deploy/host/support.ts";
import { eventually } from "../support/live/live.ts";
import { startGateway } from "./watched.ts";

async function running(context, { plan }, options) {
  const broker = await startBroker(plan);
  context.onTestFinished(broker.close);
  const watched = await startGateway(context, plan, broker);
  await runFleet(context, plan, broker, options);
  await eventually(() => expect(watched.gateway.settled).toBe(true));
  return { ...watched, broker };
}

test.concurrent.for([{ total: "14" }, { agent: "a", max: "7" }])(
  "%j is in force only once slow devices have followed",
  async (change, context) => {
    let fellMs = Infinity;
    const site = await chargers(context, ["a", "b"], { total: 20 }, () => ({ followMs: 1000 }));
    const onSetpoint = (board, units) => {
      if (board === 0 && units === 7 * 10 ** site.plan.scale.decimals) fellMs = clockMs();
    };
    const { gateway, client } = await running(context, site, { onSetpoint });
    const states = [];
    for await (const { state } of makeChange(gateway, client, change, context.signal)) states.push(state);
    expect(states.slice(-2)).toEqual(["accepted", "in force"]);
    expect(clockMs() - fellMs).toBeGreaterThanOrEqual(1000);
  },
);

test.concurrent("a cut link carries no broadcast either, and the board's other links still do", async (context) => {
  const timing = { retryMs: 100, timeoutMs: 600, heartbeatMs: 300, storeMs: 100 };
  const { gateway, broker } = await running(
    context,
    await servers(context, ["a", "b", "c"], { total: 20, timing }),
  );
  const links = () =>
    statusesOf(gateway)[0]
      .links.map(({ from, to, state }) => `${from}${to} ${state}`)
      .sort();
  broker.links.setCut(0, 1, true);
  await eventually(() => expect(links()).toEqual(["01 down", "02 up", "12 up"]));
  broker.links.setCut(0, 1, false);
  await eventually(() => expect(links()).toEqual(["01 up", "02 up", "12 up"]));
});
