import { Gateway } from "../../gateway/gateway.ts";
import { metricsOf } from "../../gateway/http/metrics.ts";
import { statusesOf } from "../../gateway/status.ts";
import { connectBroker } from "../../protocol/broker.ts";

/** A gateway in this process, until the test ends. */
export async function startGateway(context, plan, broker, { log, will } = {}) {
  const client = await connectBroker(broker, { will });
  const gateway = new Gateway(plan, log && { path: log, mostBytes: 1e9 });
  context.onTestFinished(async () => {
    gateway.stop();
    await client.endAsync(true);
  });
  await gateway.watch(client);
  return { gateway, client, metrics: () => metricsOf(statusesOf(gateway)) };
}
