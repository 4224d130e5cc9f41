/** Home Assistant's MQTT discovery: one device for the fleet, with its verdict, total and setpoints. */
import type { IClientOptions, MqttClient } from "mqtt";
import type { Plan } from "../plan/plan.ts";
import { topicsOf } from "../protocol/v1/topics.ts";
import { discoveryKeyOf, discoveryNodeOf, fleetName } from "../scenario/fleet-name.ts";
import { clockMs, VERDICTS } from "./audit/entry.ts";
import type { Gateway } from "./gateway.ts";
import { statusOf } from "./status.ts";

const UPDATE_MS = 1000;
/** The payload that sets a sensor to "unknown". */
const NO_VALUE = "None";

function stateTopic(plan: Plan, key: string): string {
  return `${topicsOf(plan).fleet}/state/${key}`;
}

/** The sensors must not go on showing a verdict that nobody renews. */
export function lastWill(plan: Plan): IClientOptions["will"] {
  return { topic: stateTopic(plan, "gateway"), payload: Buffer.from("offline"), qos: 0, retain: true };
}

function sensorsOf({ scenario, coefficients }: Plan): { key: string; config: object }[] {
  const unitless = { state_class: "measurement" };
  const measured = { ...unitless, unit_of_measurement: scenario.unit };
  return [
    { key: "verdict", config: { name: "Verdict", device_class: "enum", options: VERDICTS } },
    { key: "total", config: { name: "Total", ...measured } },
    ...scenario.agents.map(({ id }, index) => ({
      key: `setpoint-${discoveryKeyOf(id)}`,
      // With a coefficient, a setpoint is not in the total's unit.
      config: { name: `${id} setpoint`, ...(coefficients?.[index] ? unitless : measured) },
    })),
  ];
}

/** The client must have been connected with `lastWill`. Returns a function that ends the publishing. */
export function announce(gateway: Gateway, client: MqttClient, prefix: string): () => void {
  const { plan } = gateway;
  const node = discoveryNodeOf(plan.scenario);
  const sensors = sensorsOf(plan).map((sensor) => ({ ...sensor, topic: stateTopic(plan, sensor.key) }));
  const availability = stateTopic(plan, "gateway");
  const retain = (topic: string, payload: string): unknown =>
    client.publish(topic, payload, { retain: true });
  let sent: string[] = [];

  const update = (): void => {
    if (!client.connected) return;
    const { verdict, total, agents } = statusOf(gateway);
    const totalKnown = gateway.auditor.hearsAny(clockMs());
    const setpoints = agents.map(({ contact, setpoint }) => (contact === "live" && setpoint) || NO_VALUE);
    const values = [verdict, totalKnown ? total : NO_VALUE, ...setpoints];
    for (const [i, value] of values.entries()) if (value !== sent[i]) retain(sensors[i].topic, value);
    sent = values;
  };
  // All is retained, so Home Assistant may start later. A broker that has restarted is told again.
  const introduce = (): void => {
    for (const { key, topic, config } of sensors) {
      const discovery = {
        ...config,
        unique_id: `${node}__${key}`,
        state_topic: topic,
        availability_topic: availability,
        device: { identifiers: [node], name: `Sumkeep ${plan.scenario.name ?? fleetName(plan.scenario)}` },
        origin: { name: "Sumkeep" },
      };
      retain(`${prefix}/sensor/${node}/${key}/config`, JSON.stringify(discovery));
    }
    sent = [];
    update();
    retain(availability, "online");
  };
  introduce();
  client.on("connect", introduce);
  const timer = setInterval(update, UPDATE_MS);
  return () => {
    clearInterval(timer);
    client.off("connect", introduce);
  };
}
