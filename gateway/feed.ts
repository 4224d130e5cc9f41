/** Turns a fleet's MQTT messages into observations. */
import type { MqttClient } from "mqtt";
import { unpack } from "../firmware/wire/packing.ts";
import type { Plan } from "../plan/plan.ts";
import { topicsOf } from "../protocol/v1/topics.ts";
import { InputError } from "../scenario/input-error.ts";
import { clockMs, type Observation } from "./audit/entry.ts";

/** PLAN/BOARD/report, PLAN/BOARD/online or PLAN/FROM/TO, below the fleet's name. */
const BOARD_TOPIC = /^([0-9a-z]{1,6})\/(0|[1-9]\d{0,8})\/(report|online|\d{1,9})$/;
/** No report is this long, so whatever is, is not unpacked or logged. */
const MOST_REPORT_BYTES = 2 ** 20;

export interface Listener {
  observe(seen: Observation): void;
  /** The broker's word on a board's connection. It may outlive the board, so the audit does not take it as life. */
  notePresence?(board: number, online: boolean): void;
  /** Given only by those who want the frames between boards sent to them. */
  countFrame?(topic: string, payload: Buffer): void;
}

/** Subscribes, and has handed on all retained reports by the time it returns. */
export async function listen(client: MqttClient, plan: Plan, listener: Listener): Promise<void> {
  const { fleet, base } = topicsOf(plan);
  const ownPlan = base.slice(fleet.length + 1);
  client.on("message", (topic, payload, { retain }) => {
    const match = topic.startsWith(`${fleet}/`) && BOARD_TOPIC.exec(topic.slice(fleet.length + 1));
    // An empty message only clears a retained one.
    if (!match || !payload.length) return;
    const [, planName, place, kind] = match;
    const board = Number(place);
    const isOwn = planName === ownPlan && board < plan.startUnits.length;
    const atMs = clockMs();
    if (kind === "online") {
      const online = payload.toString() === "1";
      if (!isOwn) listener.observe({ type: "foreign", atMs, board, plan: planName, online });
      else if (!online) listener.observe({ type: "offline", atMs, board });
      if (isOwn) listener.notePresence?.(board, online);
    } else if (kind !== "report") {
      if (isOwn && !retain) listener.countFrame?.(topic, payload);
    } else if (isOwn) {
      const fields = payload.length > MOST_REPORT_BYTES ? [] : unpack(payload.toString("latin1"));
      listener.observe({ type: "report", atMs, board, fields, retained: retain || undefined });
    } else if (!retain) listener.observe({ type: "foreign", atMs, board, plan: planName, online: true });
  });

  let connected = true;
  const setConnected = (now: boolean): void => {
    if (now !== connected && !client.disconnecting)
      listener.observe({ type: "broker", atMs: clockMs(), connected: now });
    connected = now;
  };
  client.on("connect", () => setConnected(true));
  client.on("close", () => setConnected(false));

  const filters = listener.countFrame ? [`${fleet}/+/+/+`] : [`${fleet}/+/+/report`, `${fleet}/+/+/online`];
  try {
    await client.subscribeAsync(filters);
    // Brokers send retained messages after the SUBACK and before the answer to the next request.
    await client.unsubscribeAsync(`${fleet}/none`);
  } catch (error) {
    throw new InputError(
      `The broker did not let this client read ${filters[0]}: ${(error as Error).message}.`,
    );
  }
}
