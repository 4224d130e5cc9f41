/** Home Assistant's MQTT discovery: one device for the fleet, with its verdict, total and setpoints. */
import type { IClientOptions, MqttClient, OnMessageCallback } from "mqtt";
import type { Plan } from "../plan/plan.ts";
import { topicsOf } from "../protocol/v1/topics.ts";
import { discoveryKeyOf, discoveryNodeOf, fleetName } from "../scenario/fleet-name.ts";
import { clockMs, VERDICTS } from "./audit/entry.ts";
import type { Gateway } from "./gateway.ts";
import { type FleetStatus, statusesOf } from "./status.ts";

const UPDATE_MS = 1000;
/** A broker may retain a state for good, so Home Assistant is told to drop one that has not been renewed for this long. */
const EXPIRE_S = 60;
const RENEW_MS = 20_000;
/** How long a sensor's description may take to come back from the broker. */
const ECHO_MS = 10_000;
/** Home Assistant takes a device class only with one of that class's own units. */
const DEVICE_CLASSES = new Map([
  ...["mA", "A"].map((unit) => [unit, "current"] as const),
  ...["W", "kW", "MW"].map((unit) => [unit, "power"] as const),
  ["VA", "apparent_power"],
]);
/** The payload that sets a sensor to "unknown". */
const NO_VALUE = "None";

function stateTopic(plan: Plan, key: string): string {
  return `${topicsOf(plan).fleet}/state/${key}`;
}

/** The sensors must not go on showing a verdict that nobody renews. */
export function lastWill(plan: Plan): IClientOptions["will"] {
  return { topic: stateTopic(plan, "gateway"), payload: Buffer.from("offline"), qos: 0, retain: true };
}

interface Sensor {
  key: string;
  config: object;
  /** Undefined while it is not known. */
  read(statuses: FleetStatus[]): string | undefined;
}

function sensorsOf({ views }: Gateway): Sensor[] {
  const verdict: Sensor = {
    key: "verdict",
    config: { name: "Verdict", device_class: "enum", options: VERDICTS },
    read: ([status]) => status.verdict,
  };
  const amounts = views.flatMap(({ plan: { scenario, coefficients }, resource }, r): Sensor[] => {
    const { unit } = scenario;
    const unitless = { state_class: "measurement" };
    const measured = { ...unitless, unit_of_measurement: unit, device_class: DEVICE_CLASSES.get(unit ?? "") };
    // No key of an id holds two underscores in a row.
    const [keyEnd, nameEnd] =
      resource === undefined ? ["", ""] : [`__${discoveryKeyOf(resource)}`, ` (${resource})`];
    const total: Sensor = {
      key: `total${keyEnd}`,
      config: { name: `Total${nameEnd}`, ...measured },
      read: (all) => (all[r].agents.some(({ contact }) => contact === "live") ? all[r].total : undefined),
    };
    const meter: Sensor = {
      key: "meter",
      config: { name: "Left by the meter", ...measured },
      read: ([status]) => (status.meter?.heard ? status.meter.total : undefined),
    };
    const setpoints = scenario.agents.map(
      ({ id }, i): Sensor => ({
        key: `setpoint-${discoveryKeyOf(id)}${keyEnd}`,
        // With a coefficient, a setpoint is not in the total's unit.
        config: { name: `${id} setpoint${nameEnd}`, ...(coefficients?.[i] ? unitless : measured) },
        read: (all) => (all[r].agents[i].contact === "live" ? all[r].agents[i].setpoint : undefined),
      }),
    );
    return [total, ...(scenario.meter ? [meter] : []), ...setpoints];
  });
  return [verdict, ...amounts];
}

/** The client must have been connected with `lastWill`. Returns a function that ends the publishing. */
export function announce(gateway: Gateway, client: MqttClient, prefix: string, echoMs = ECHO_MS): () => void {
  const { plan } = gateway;
  const node = discoveryNodeOf(plan.scenario);
  const sensors = sensorsOf(gateway);
  const availability = stateTopic(plan, "gateway");
  const configTopic = (key: string): string => `${prefix}/sensor/${node}/${key}/config`;
  const retain = (topic: string, payload: string): unknown =>
    client.publish(topic, payload, { retain: true });
  let sent: string[] = [];
  let renewedMs = -Infinity;

  const update = (): void => {
    if (!client.connected) return;
    const statuses = statusesOf(gateway);
    const values = sensors.map((sensor) => sensor.read(statuses) ?? NO_VALUE);
    const renews = clockMs() - renewedMs >= RENEW_MS;
    for (const [i, value] of values.entries())
      if (renews || value !== sent[i]) retain(stateTopic(plan, sensors[i].key), value);
    sent = values;
    if (!renews) return;
    retain(availability, "online");
    renewedMs = clockMs();
  };
  const renew = (): void => {
    renewedMs = -Infinity;
    update();
  };
  // All is retained, so Home Assistant may start later. A broker that has restarted is told again.
  const introduce = (): void => {
    for (const { key, config } of sensors) {
      const discovery = {
        ...config,
        unique_id: `${node}__${key}`,
        state_topic: stateTopic(plan, key),
        availability_topic: availability,
        expire_after: EXPIRE_S,
        device: { identifiers: [node], name: `Sumkeep ${plan.scenario.name ?? fleetName(plan.scenario)}` },
        origin: { name: "Sumkeep" },
      };
      retain(configTopic(key), JSON.stringify(discovery));
    }
    renew();
  };
  // MQTT 3.1.1 has no way to refuse a message, so only its return shows that the access list let it through.
  const probe = configTopic(sensors[0].key);
  const echo = setTimeout(() => {
    const advice = "See that this login may write and read it, or Home Assistant may get nothing.";
    gateway.emit("warning", `The broker did not pass on ${probe}. ${advice}`);
  }, echoMs);
  const onMessage: OnMessageCallback = (topic, payload, { retain: isOld }) => {
    if (topic === probe && !isOld) clearTimeout(echo);
    // It is the last will of another gateway.
    if (topic === availability && !isOld && payload.toString() === "offline") renew();
  };
  client.on("message", onMessage);
  client.subscribe([probe, availability], () => undefined);
  introduce();
  client.on("connect", introduce);
  const timer = setInterval(update, UPDATE_MS);
  return () => {
    clearInterval(timer);
    clearTimeout(echo);
    client.off("connect", introduce).off("message", onMessage);
  };
}
