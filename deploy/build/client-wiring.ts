/** What a board's loop and MQTT client are told. Packets that never change are made here, and not on the board. */
import { generate, type Packet } from "mqtt-packet";
import type { ClientWiring } from "../../firmware/espruino/wiring.ts";
import { clamp } from "../../firmware/optimizer/integer.ts";
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Plan } from "../../plan/plan.ts";
import { addressOf, type BrokerOptions } from "../../protocol/broker.ts";
import type { Connection } from "../../protocol/connection.ts";
import type { BoardProfile } from "./boards.ts";

export interface WifiLogin {
  name: string;
  password?: string;
}

export interface BoardSite {
  profile: BoardProfile;
  broker: BrokerOptions;
  wifi?: WifiLogin;
  withUserCode: boolean;
}

export type Session = Omit<Connection, "keepAliveS"> &
  Pick<ClientWiring, "pingMs" | "mostBytes" | "mostUnsentBytes">;

export function bytesOf(text: string): Bytes {
  return Buffer.from(text).toString("latin1");
}

export function answerMsOf({ fleet }: Plan): number {
  return clamp(fleet.timeoutMs, 2000, 60_000);
}

const packetOf = (packet: Packet): Bytes => generate(packet).toString("latin1");

export function clientWiringOf(plan: Plan, session: Session, site: BoardSite): ClientWiring {
  const { clientId, online, filters, pingMs, mostBytes, mostUnsentBytes } = session;
  const { broker, wifi, profile } = site;
  const { host, port } = addressOf(broker);
  const answerMs = answerMsOf(plan);
  const presence = { topic: online, qos: 0, retain: true } as const;
  return {
    ...{ pingMs, answerMs, mostBytes, mostUnsentBytes },
    pollMs: clamp(Math.floor(plan.fleet.retryMs / 4), 5, 50),
    watchdogS: profile.watchdogS ?? 0,
    mostTrashBytes: profile.mostTrashBytes,
    address: { host, port },
    connect: packetOf({
      cmd: "connect",
      clientId,
      keepalive: Math.ceil((pingMs + answerMs) / 1000),
      will: { ...presence, payload: Buffer.from("0") },
      username: broker.username || undefined,
      password: broker.password ? Buffer.from(broker.password) : undefined,
    }),
    greeting:
      packetOf({
        cmd: "subscribe",
        messageId: 1,
        subscriptions: filters.map((topic) => ({ topic, qos: 0 })),
      }) + packetOf({ cmd: "publish", ...presence, dup: false, payload: "1" }),
    wifiName: wifi && bytesOf(wifi.name),
    wifiOptions: { password: wifi?.password && bytesOf(wifi.password) },
  };
}
