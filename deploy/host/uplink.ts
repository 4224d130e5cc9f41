/** A Node agent's way to its broker, over npm's `mqtt`. */
import { randomInt } from "node:crypto";
import type { MqttClient } from "mqtt";
import type { Bytes } from "../../firmware/wire/packing.ts";
import { type BrokerOptions, openBroker } from "../../protocol/broker.ts";
import type { Connection } from "../../protocol/connection.ts";
import type { Message } from "./device/output.ts";

/** Beyond this backlog the connection is as good as dead, and is dropped. */
const MOST_UNSENT_BYTES = 2 ** 20;

export type Publish = (topic: string, payload: Bytes, retain: boolean) => void;

export interface Listener {
  onConnect(): void;
  onMessage(topic: string, payload: Buffer, retained: boolean): void;
  onError(error: Error): void;
}

export interface Uplink {
  /** Once a message is dropped, so is every other until `onConnect`. */
  publish: Publish;
  sayLastWord(): void;
  /** Drops the connections without a goodbye, so that the broker sends the wills. */
  close(): Promise<void>;
  reopen(): void;
}

/** `lastWord` goes out when the agent can no longer be heard. The listener is not called before this resolves. */
export async function openUplink(
  broker: BrokerOptions,
  { clientId, keepAliveS, online, filters }: Connection,
  lastWord: Message | undefined,
  listener: Listener,
): Promise<Uplink> {
  async function dial(id: string, will: Message, retain: boolean): Promise<MqttClient> {
    const dialed = await openBroker(broker, {
      clientId: id,
      keepalive: keepAliveS,
      // A fleet that lost its broker should not come back all in one instant.
      reconnectPeriod: randomInt(500, 1500),
      resubscribe: false,
      will: { topic: will.topic, payload: Buffer.from(will.payload), qos: 0, retain },
    });
    return dialed.on("error", listener.onError);
  }
  // A connection has only one will, so the device's needs one of its own.
  const executor = lastWord && (await dial(`${clientId}W`, lastWord, false));
  const client = await dial(clientId, { topic: online, payload: "0" }, true);
  let isUp = false;

  const publish: Publish = (topic, payload, retain) => {
    if (isUp && client.stream.writableLength > MOST_UNSENT_BYTES) {
      isUp = false;
      client.stream.destroy();
    }
    if (isUp) client.publish(topic, Buffer.from(payload, "latin1"), { retain });
  };

  /** Where it can, it follows the agent's own messages, so that no earlier setpoint overtakes it. */
  function sayLastWord(): void {
    if (lastWord) (isUp ? client : executor)?.publish(lastWord.topic, lastWord.payload, () => {});
  }

  client.on("close", () => {
    isUp = false;
    sayLastWord();
  });
  client.on("connect", () => {
    isUp = true;
    client.subscribe(filters, (error) => error && listener.onError(error));
    publish(online, "1", true);
    client.once("offline", () => listener.onError(new Error("the connection is lost")));
    listener.onConnect();
  });
  client.on("message", (topic, payload, { retain }) => listener.onMessage(topic, payload, retain));
  return {
    publish,
    sayLastWord,
    async close() {
      isUp = false;
      await client.endAsync(true);
      await executor?.endAsync(true);
    },
    reopen() {
      for (const each of [executor, client]) each?.reconnect();
    },
  };
}
