/** Turns a fleet's MQTT messages into observations. */
import type { MqttClient } from "mqtt";
import { MOST_PAYLOAD_BYTES } from "../firmware/meter/reading.ts";
import { meterTopicsOf } from "../protocol/connection.ts";
import { InputError } from "../scenario/input-error.ts";
import { clockMs, type Observation } from "./audit/entry.ts";
import type { View } from "./view.ts";

/** PLAN/BOARD/online, or version 1's PLAN/BOARD/report, below the fleet's name. */
const BOARD_TOPIC = /^([0-9a-z]{1,6})\/(0|[1-9]\d{0,8})\/(report|online)$/;
/** No report is this long, so whatever is, is not unpacked or logged. */
const MOST_REPORT_BYTES = 2 ** 20;

export interface Listener {
  observe(seen: Observation): void;
  /** The broker's word on a board's connection. It may outlive the board, so the audit does not take it as life. */
  notePresence(board: number, online: boolean): void;
  /** Given only by those who want the frames between boards sent to them. It gets all that was not retained. */
  count?(topic: string, payload: string): void;
}

/** Subscribes, and has handed on all retained reports by the time it returns. */
export async function listen(client: MqttClient, views: View[], listener: Listener): Promise<void> {
  const { plan, topics } = views[0];
  const { fleet } = topics;
  const boards = [...plan.startUnits.keys()];
  const reporters = new Map(
    views.flatMap((view, r) =>
      boards.map((board) => [
        view.topics.report(board),
        { board, resource: view.resource === undefined ? undefined : r },
      ]),
    ),
  );
  const present = new Map(boards.map((board) => [topics.online(board), board]));
  const meterTopics = meterTopicsOf(plan);

  function takeForeign(topic: string, payload: string, retained: boolean, atMs: number): void {
    const match = topic.startsWith(`${fleet}/`) && BOARD_TOPIC.exec(topic.slice(fleet.length + 1));
    if (!match || (match[3] === "report" && retained)) return;
    const online = match[3] === "report" || payload === "1";
    listener.observe({ type: "foreign", atMs, board: Number(match[2]), plan: match[1], online });
  }

  client.on("message", (topic, bytes, { retain }) => {
    // An empty message only clears a retained one.
    if (!bytes.length) return;
    const [atMs, payload] = [clockMs(), bytes.toString("latin1", 0, MOST_REPORT_BYTES)];
    const retained = retain || undefined;
    const [reporter, board] = [reporters.get(topic), present.get(topic)];
    if (!retain) listener.count?.(topic, payload);
    if (reporter) {
      const fields = bytes.length > MOST_REPORT_BYTES ? [] : views[0].fieldsOf(payload);
      listener.observe({ type: "report", atMs, ...reporter, fields, retained });
    } else if (board !== undefined) {
      if (payload !== "1") listener.observe({ type: "offline", atMs, board });
      listener.notePresence(board, payload === "1");
    } else takeForeign(topic, payload, retain, atMs);
    for (const [place, meterTopic] of meterTopics.entries()) {
      if (topic !== meterTopic) continue;
      // One byte more than a board reads keeps a payload too long.
      listener.observe({
        type: "reading",
        atMs,
        place,
        payload: payload.slice(0, MOST_PAYLOAD_BYTES + 1),
        retained,
      });
    }
  });

  let connected = true;
  const setConnected = (now: boolean): void => {
    if (now !== connected && !client.disconnecting)
      listener.observe({ type: "broker", atMs: clockMs(), connected: now });
    connected = now;
  };
  client.on("connect", () => setConnected(true));
  client.on("close", () => setConnected(false));

  const frameFilters = views.flatMap(({ topics: own }) =>
    boards.flatMap((i) => [own.inbox(i), own.broadcast?.(i) ?? []].flat()),
  );
  // No two filters may match one topic, or a broker may send its messages twice.
  const filters = [
    `${fleet}/+/+/online`,
    `${fleet}/+/+/report`,
    ...[...reporters.keys()].filter((topic) => !topic.endsWith("/report")),
    ...new Set(meterTopics),
    ...(listener.count ? frameFilters : []),
  ];
  try {
    await client.subscribeAsync(filters);
    // Brokers send retained messages after the SUBACK and before the answer to the next request.
    await client.unsubscribeAsync(`${fleet}/none`);
  } catch (error) {
    throw new InputError(
      `The broker did not let this client read the fleet's topics, such as ${topics.report(0)}: ${(error as Error).message}.`,
    );
  }
}
