/** A loopback relay in front of a broker. It counts what passes, and shares no code with the product's own count. */
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { generate, type Packet, parser } from "mqtt-packet";

export interface Passage {
  atMs: number;
  /** Counts from 0. */
  connection: number;
  toBroker: boolean;
  packet: Packet;
  bytes: number;
}

export interface CountingProxy {
  url: string;
  /** Every packet, in both directions. One that is dropped was sent all the same, and counts. */
  passages: Passage[];
  /** What the sockets themselves have read, which the packets must add up to. */
  socketBytes(): number;
  stop(): void;
}

export interface Meddling {
  /** Is asked about each packet on its way from the broker. */
  drops?: (packet: Packet) => boolean;
  /** What clients publish is held back until this many have subscribed, so that none of them misses any. */
  subscribers?: number;
}

export async function startCountingProxy(
  brokerPort: number,
  { drops = () => false, subscribers = 0 }: Meddling = {},
): Promise<CountingProxy> {
  const passages: Passage[] = [];
  const sockets: Socket[] = [];
  const held: [to: Socket, bytes: Buffer][] = [];
  let awaited = subscribers;

  function relay(from: Socket, to: Socket, toBroker: boolean): void {
    const connection = sockets.length >> 1;
    const reader = parser().on("packet", (packet) => {
      const bytes = generate(packet);
      passages.push({ atMs: performance.now(), connection, toBroker, packet, bytes: bytes.length });
      if (awaited > 0 && packet.cmd === "publish") held.push([to, bytes]);
      else if (toBroker || !drops(packet)) to.write(bytes);
      if (packet.cmd === "suback" && --awaited === 0) for (const [socket, late] of held) socket.write(late);
    });
    sockets.push(from);
    from.on("data", (piece) => reader.parse(piece));
    from.on("error", () => {}).on("close", () => to.destroy());
  }

  const server = createServer({ noDelay: true }, (client) => {
    const broker = connect({ port: brokerPort, host: "127.0.0.1", noDelay: true });
    relay(client, broker, true);
    relay(broker, client, false);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`,
    passages,
    socketBytes: () => sockets.reduce((all, socket) => all + socket.bytesRead, 0),
    stop() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
