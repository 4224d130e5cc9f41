/** The broker that `up` runs when it is given none: on loopback, with links that can be cut. */
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { Aedes, type Client, type PublishPacket } from "aedes";
import type { Plan } from "../plan/plan.ts";
import { topicsOf } from "../protocol/topics.ts";
import { topicsOf as namedTopicsOf } from "../protocol/v1/topics.ts";
import type { Switches } from "./switches.ts";

export interface EmbeddedBroker {
  url: string;
  links: NonNullable<Switches["links"]>;
  close(): Promise<void>;
}

interface RetainedStore {
  persistence: { storeRetained(packet: PublishPacket): Promise<void> };
}

/** A board is known by its last will. */
function willTopicOf(client: Client): string | undefined {
  return (client as Client & { will?: { topic: string } }).will?.topic;
}

export async function startBroker(plan: Plan): Promise<EmbeddedBroker> {
  const topics =
    plan.scenario.version === 2 ? topicsOf(plan) : { ...namedTopicsOf(plan), broadcast: undefined };
  /** A topic, and after a space the will of the board that must not get it. */
  const cuts = new Set<string>();
  const cutsOf = (from: number, to: number): string[] =>
    [topics.link(from, to), topics.broadcast?.(from)].flatMap((topic) =>
      topic ? `${topic} ${topics.online(to)}` : [],
    );
  // With several resources, a link's topics have one more level.
  const isCut = (topic: string, will?: string): boolean =>
    [topic, ...(topics.broadcast ? [] : [topic.replace(/\/\d$/, "")])].some((link) =>
      cuts.has(`${link} ${will}`),
    );
  const broker: Aedes = await Aedes.createBroker({
    // Aedes holds a retained message back while it stores it, and drops it as a duplicate if a frame overtakes
    // it meanwhile. So it is stored here, and then sent on in its turn like any other.
    authorizePublish: (_client, packet, proceed) => {
      if (packet.retain) (broker as Aedes & RetainedStore).persistence.storeRetained({ ...packet });
      packet.retain = false;
      proceed(null);
    },
    authorizeForward: (client, packet) =>
      cuts.size > 0 && isCut(packet.topic, willTopicOf(client)) ? null : packet,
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
      isCut: (from, to) => cuts.has(cutsOf(from, to)[0]),
      setCut: (from, to, cut) => {
        for (const key of [...cutsOf(from, to), ...cutsOf(to, from)]) {
          if (cut) cuts.add(key);
          else cuts.delete(key);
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
