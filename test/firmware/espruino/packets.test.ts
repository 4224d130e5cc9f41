import fc from "fast-check";
import { generate } from "mqtt-packet";
import { expect, test } from "vitest";
import {
  BROKEN,
  feed,
  PUBLISH,
  publishPacket,
  takePacket,
  WAITING,
} from "../../../firmware/espruino/mqtt/packets.ts";
import { packetOf } from "./bare-site.ts";

const seeded = { seed: 1883, numRuns: 500 };
const MOST_BYTES = 300;
const bytes = (maxLength) =>
  fc.uint8Array({ maxLength, size: "max" }).map((values) => Buffer.from(values).toString("latin1"));
const cuts = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 });

/** Feeds a stream in pieces of these sizes, in turn. */
function read(stream, sizes) {
  const reader = { unread: "", skipBytes: 0 };
  const result = { packets: [], broken: false, heldBytes: 0 };
  for (let at = 0, i = 0; at < stream.length && !result.broken; i++) {
    const piece = stream.substr(at, sizes[i % sizes.length]);
    at += piece.length;
    feed(reader, piece);
    for (let first = 0; first !== WAITING && !result.broken; ) {
      first = takePacket(reader, MOST_BYTES);
      if (first >= 0) result.packets.push([first, reader.body]);
      result.broken = first === BROKEN;
    }
    if (!result.broken) result.heldBytes = Math.max(result.heldBytes, reader.unread.length);
  }
  return result;
}

test.each([0, 124, 125, 16_380, 16_381, 2_097_149])(
  "a PUBLISH with %i bytes is as MQTT.js writes it",
  (length) => {
    const payload = Buffer.alloc(length, 200);
    const theirs = generate({ cmd: "publish", topic: "t", payload, qos: 0, dup: false, retain: false });
    expect(publishPacket(PUBLISH, "t", payload.toString("latin1")) === theirs.toString("latin1")).toBe(true);
  },
);

test("packets come out whole however they are split or joined, and one that is too long is skipped", () => {
  const packets = fc.array(fc.tuple(fc.integer({ min: 0, max: 255 }), bytes(2 * MOST_BYTES)), {
    maxLength: 8,
  });
  fc.assert(
    fc.property(packets, cuts, (sent, sizes) => {
      const { packets, broken } = read(sent.map(([first, body]) => packetOf(first, body)).join(""), sizes);
      expect(broken).toBe(false);
      expect(packets).toEqual(sent.filter(([, body]) => body.length <= MOST_BYTES));
    }),
    seeded,
  );
});

test("noise never throws or piles up, and reads the same in pieces as whole", () => {
  fc.assert(
    fc.property(bytes(2000), cuts, (noise, sizes) => {
      const [pieces, whole] = [read(noise, sizes), read(noise, [2000])];
      expect(pieces.heldBytes).toBeLessThan(MOST_BYTES + 5);
      expect([pieces.packets, pieces.broken]).toEqual([whole.packets, whole.broken]);
    }),
    seeded,
  );
});

test("a length of five bytes breaks the stream", () => {
  expect(read("\x30\xff\xff\xff\xff\x01", [1]).broken).toBe(true);
  expect(read("\x30\xff\xff\xff\x7fabc", [1])).toMatchObject({ broken: false, packets: [] });
});
