/** The broker that `up` runs when it is given none: on loopback, with links that can be cut. */
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { Aedes, type PublishPacket } from "aedes";
import type { Plan } from "../plan/plan.ts";
import { topicsOf } from "../protocol/v1/topics.ts";
import type { Switches } from "./switches.ts";

export interface EmbeddedBroker {
  url: string;
  links: NonNullable<Switches["links"]>;
  close(): Promise<void>;
}

interface RetainedStore {
  persistence: { storeRetained(packet: PublishPacket): Promise<void> };
}

export async function startBroker(plan: Plan): Promise<EmbeddedBroker> {
  const topics = topicsOf(plan);
  const cutTopics = new Set<string>();
  const broker: Aedes = await Aedes.createBroker({
    // Aedes holds a retained message back while it stores it, and drops it as a duplicate if a frame overtakes
    // it meanwhile. So it is stored here, and then sent on in its turn like any other.
    authorizePublish: (_client, packet, proceed) => {
      if (packet.retain) (broker as Aedes & RetainedStore).persistence.storeRetained({ ...packet });
      packet.retain = false;
      proceed(null);
    },
    authorizeForward: (_client, packet) => (cutTopics.has(packet.topic) ? null : packet),
  });
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
    broker.handle(socket);
  });
  // All the boards connect at once.
  await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }), "listening");
  return {
    url: `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`,
    links: {
      isCut: (from, to) => cutTopics.has(topics.link(from, to)),
      setCut: (from, to, cut) => {
        for (const topic of [topics.link(from, to), topics.link(to, from)]) {
          if (cut) cutTopics.add(topic);
          else cutTopics.delete(topic);
        }
      },
    },
    close: async () => {
      server.close();
      await new Promise<void>((resolve) => broker.close(resolve));
      for (const socket of sockets) socket.destroy();
    },
  };
}
