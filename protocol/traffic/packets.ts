/** The sizes of MQTT 3.1.1 packets, at QoS 0 and with no login. TCP's and TLS's own bytes are not counted. */
import type { Connection } from "../connection.ts";

/** A type, the length of the rest in seven bits a byte (section 2.2.3), and the rest. */
function packetBytes(restBytes: number): number {
  return (restBytes < 2 ** 7 ? 2 : restBytes < 2 ** 14 ? 3 : restBytes < 2 ** 21 ? 4 : 5) + restBytes;
}

const textBytes = (text: string): number => 2 + Buffer.byteLength(text);

export function publishBytes(topicBytes: number, payloadBytes: number): number {
  return packetBytes(2 + topicBytes + payloadBytes);
}

/** PINGREQ and PINGRESP. */
export const PING_BYTES = 2 * packetBytes(0);

/** CONNECT with a will, SUBSCRIBE, the broker's answers to both, and the word that the board is online. */
export function openingBytes({ clientId, online, filters }: Connection): number {
  return (
    packetBytes(textBytes("MQTT") + 4 + textBytes(clientId) + textBytes(online) + textBytes("0")) +
    packetBytes(2) +
    packetBytes(filters.reduce((bytes, filter) => bytes + textBytes(filter) + 1, 2)) +
    packetBytes(2 + filters.length) +
    publishBytes(Buffer.byteLength(online), 1)
  );
}
