/** The fleet in Prometheus's text format. What is not known is left out, never given as 0. */
import { Counter, Gauge, Registry } from "prom-client";
import { VERDICTS } from "../audit/entry.ts";
import type { AgentStatus, FleetStatus } from "../status.ts";

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

type Value = string | number | boolean | undefined;

export function metricsOf(status: FleetStatus): Promise<string> {
  const registers = [new Registry()];
  const gauge = (name: string, help: string, label: string, samples: [string, Value][]): void => {
    const known = samples.filter(([, value]) => value !== undefined);
    if (!known.length) return;
    const metric = new Gauge({ name: `sumkeep_${name}`, help, labelNames: label ? [label] : [], registers });
    for (const [text, value] of known) metric.set(label ? { [label]: text } : {}, Number(value));
  };
  const single = (name: string, help: string, value: Value): void => gauge(name, help, "", [["", value]]);
  const perAgent = (name: string, help: string, read: (agent: AgentStatus) => Value): void =>
    gauge(
      `agent_${name}`,
      help,
      "agent",
      status.agents.map((agent) => [agent.id, read(agent)]),
    );
  const counter = (name: string, help: string, value: number): void =>
    new Counter({ name: `sumkeep_${name}_total`, help, registers }).inc(value);
  const ifLive = (agent: AgentStatus, value: Value): Value => (agent.contact === "live" ? value : undefined);

  gauge(
    "verdict",
    "1 for the audit's present verdict.",
    "verdict",
    VERDICTS.map((name) => [name, name === status.verdict]),
  );
  single(
    "never_over_promised",
    "0 if the verdict is about the sum of the shares alone.",
    status.promises.includes("never over"),
  );
  single("settled", "1 while every member is live and at rest.", status.settled);
  const heard = status.agents.some((agent) => agent.contact === "live");
  single("total_amount", "The total that the fleet splits.", heard ? status.total : undefined);
  single(
    "total_in_force",
    "0 until the fleet is known to have made room for a lowered total.",
    status.inForce,
  );
  single(
    "setpoints_amount",
    "The last sum of setpoints whose reports fitted one moment.",
    status.setpoints?.sum,
  );
  single(
    "setpoints_age_seconds",
    "How long ago that was.",
    status.setpoints && status.setpoints.ageMs / 1000,
  );
  perAgent("up", "1 while the board's reports are live.", (agent) => agent.contact === "live");
  perAgent("share", "A live board's share.", (agent) => ifLive(agent, agent.share));
  perAgent("setpoint", "A live board's setpoint, as its device is told it.", (agent) =>
    ifLive(agent, agent.setpoint),
  );
  perAgent(
    "silent_seconds",
    "Time since the board's last report.",
    ({ silentMs }) => silentMs && silentMs / 1000,
  );
  const states = ["up", "down", "closed", "unknown"];
  gauge(
    "links",
    "Links in each state.",
    "state",
    states.map((state) => [state, status.links.filter((link) => link.state === state).length]),
  );
  counter("frames", "Frames between boards.", status.traffic.messages);
  counter("frame_bytes", "The size of those frames as MQTT packets.", status.traffic.mqttBytes);
  counter("reports", "Reports audited.", status.traffic.reports);
  return registers[0].metrics();
}
