/** The fleet in Prometheus's text format. What is not known is left out, never given as 0. */
import { Counter, Gauge, Registry } from "prom-client";
import { VERDICTS } from "../audit/entry.ts";
import type { AgentStatus, FleetStatus } from "../status.ts";

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

type Value = string | number | boolean | undefined;
type Sample = [labels: Record<string, string>, value: Value];

const seconds = (ms: number | undefined): Value => ms && ms / 1000;
const ifLive = (agent: AgentStatus, value: Value): Value => (agent.contact === "live" ? value : undefined);

/** With several resources, each amount has a `resource` label. */
export function metricsOf(statuses: FleetStatus[]): Promise<string> {
  const [status] = statuses;
  const { meter, traffic } = status;
  const registers = [new Registry()];
  const gauge = (name: string, help: string, samples: Sample[]): void => {
    const known = samples.filter(([, value]) => value !== undefined);
    if (!known.length) return;
    const metric = new Gauge({
      name: `sumkeep_${name}`,
      help,
      labelNames: Object.keys(known[0][0]),
      registers,
    });
    for (const [labels, value] of known) metric.set(labels, Number(value));
  };
  const single = (name: string, help: string, value: Value): void => gauge(name, help, [[{}, value]]);
  const labelsOf = ({ resource }: FleetStatus): Sample[0] => (resource === undefined ? {} : { resource });
  const perTotal = (name: string, help: string, read: (one: FleetStatus) => Value): void =>
    gauge(
      name,
      help,
      statuses.map((one) => [labelsOf(one), read(one)]),
    );
  const perAgent = (name: string, help: string, read: (agent: AgentStatus) => Value, of = statuses): void =>
    gauge(
      `agent_${name}`,
      help,
      of.flatMap((one) =>
        one.agents.map((agent): Sample => [{ agent: agent.id, ...labelsOf(one) }, read(agent)]),
      ),
    );
  const board = [{ ...status, resource: undefined }];
  const counter = (name: string, help: string, value: number): void =>
    new Counter({ name: `sumkeep_${name}_total`, help, registers }).inc(value);

  gauge(
    "verdict",
    "1 for the audit's present verdict.",
    VERDICTS.map((verdict) => [{ verdict }, verdict === status.verdict]),
  );
  single(
    "never_over_promised",
    "0 if the verdict is about the sum of the shares alone.",
    status.promises.includes("never over"),
  );
  single("settled", "1 while every member is live and at rest.", status.settled);
  perTotal("total_amount", "The total that the fleet splits.", ({ agents, total }) =>
    agents.some((agent) => agent.contact === "live") ? total : undefined,
  );
  perTotal(
    "total_in_force",
    "0 until the fleet is known to have made room for a lowered total.",
    (one) => one.inForce,
  );
  perTotal(
    "setpoints_amount",
    "The last sum of setpoints whose reports fitted one moment.",
    (one) => one.setpoints?.sum,
  );
  perTotal("setpoints_age_seconds", "How long ago that was.", (one) => seconds(one.setpoints?.ageMs));
  single("meter_up", "0 while the meter is silent, and the total is its fallback.", meter?.heard);
  single(
    "meter_amount",
    "The total that the meter leaves, while it is heard.",
    meter?.heard ? meter.total : undefined,
  );
  single("meter_silent_seconds", "Time since the oldest of the meter's readings.", seconds(meter?.silentMs));
  perAgent("up", "1 while the board's reports are live.", (agent) => agent.contact === "live", board);
  perAgent("member", "0 if the fleet is complete without the board.", (agent) => !agent.gone, board);
  perAgent("share", "A live board's share.", (agent) => ifLive(agent, agent.share));
  perAgent("setpoint", "A live board's setpoint, as its device is told it.", (agent) =>
    ifLive(agent, agent.setpoint),
  );
  perAgent(
    "silent_seconds",
    "Time since the board's last report.",
    (agent) => seconds(agent.silentMs),
    board,
  );
  gauge(
    "links",
    "Links in each state.",
    ["up", "down", "closed", "unknown"].map((state) => [
      { state },
      status.links.filter((link) => link.state === state).length,
    ]),
  );
  counter("frames", "Frames between boards.", traffic.messages);
  counter("frame_bytes", "The size of those frames as MQTT packets.", traffic.mqttBytes);
  counter(
    "socket_bytes",
    "All that the boards' sockets have carried, both ways, with MQTT's headers and pings.",
    traffic.socketBytes,
  );
  counter("reports", "Reports audited.", traffic.reports);
  return registers[0].metrics();
}
