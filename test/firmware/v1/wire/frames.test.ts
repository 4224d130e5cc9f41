import fc from "fast-check";
import { expect, test } from "vitest";
import { PAID } from "../../../../firmware/v1/wire/status-fields.ts";
import { FORMAT, pack, unpack } from "../../../../firmware/wire/packing.ts";
import { bytesToFrame, codeOf, frameOf, frameToBytes, tagOf } from "../../../../firmware/wire/round-frame.ts";
import { Fleet } from "../../../../sim/clocked/v1/fleet.ts";
import { planOf, settle, wishScenario } from "../../../support/fleets/fleets.ts";

const seeded = { seed: 2, numRuns: 1500 };
const fields = fc.array(fc.integer({ min: 1 - 2 ** 52, max: 2 ** 52 - 1 }), { minLength: 1, maxLength: 30 });
const bytes = fc.uint8Array({ maxLength: 80 }).map((values) => String.fromCharCode(...values));

test("packed fields come back unchanged", () => {
  fc.assert(
    fc.property(fields, (values) => {
      expect(unpack(pack(values))).toEqual(values);
    }),
    seeded,
  );
});

test("a changed byte, or a torn end, leaves nothing to unpack", () => {
  fc.assert(
    fc.property(fields, fc.nat(), fc.integer({ min: 1, max: 255 }), (values, place, flip) => {
      const whole = pack(values);
      const at = place % whole.length;
      const changed =
        whole.slice(0, at) + String.fromCharCode(whole.charCodeAt(at) ^ flip) + whole.slice(at + 1);
      expect([unpack(changed), unpack(whole.slice(0, at))]).toEqual([[], []]);
    }),
    seeded,
  );
});

test("a usual frame holds its tag and its code, at any width", () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 38 }), fc.maxSafeNat(), fc.maxSafeNat(), (bits, a, b) => {
      const frameBytes = Math.ceil((bits + 10) / 8);
      const shape = { frameBytes, codes: 2 ** bits, tags: 2 ** (8 * frameBytes - bits) };
      const [tag, code] = [a % shape.tags, b % shape.codes];
      const sent = frameToBytes(shape, frameOf(shape, tag, code));
      const frame = bytesToFrame(sent);
      expect([sent.length, tagOf(shape, frame), codeOf(shape, frame)]).toEqual([frameBytes, tag, code]);
    }),
    seeded,
  );
});

/** A settled pair, with every frame that a sent to b. */
function overheardPair() {
  const world = new Fleet(planOf(wishScenario([10, 50], 60)));
  const heard = [];
  const send = world.network.send.bind(world.network);
  world.network.send = (from, to, frame) => {
    if (from === 0) heard.push(frame);
    send(from, to, frame);
  };
  world.boot();
  settle(world);
  const state = () =>
    world.latest.map((report) => [
      report.shareUnits,
      report.setpointUnits,
      report.round,
      report.epoch,
      report.links[0].creditedUnits,
    ]);
  return { world, heard, state };
}

test("no invalid frame throws, or moves a share or a setpoint", () => {
  const { world, heard, state } = overheardPair();
  const before = state();
  const { planId, frameBytes } = world.plan.fleet;
  const status = unpack(heard.findLast((frame) => frame.length > frameBytes));
  const generous = status.with(PAID, status[PAID] + 1000);
  const invalid = fc.oneof(
    bytes.filter((frame) => frame.length !== frameBytes),
    fields.map(pack),
    fields.map((values) => pack([FORMAT, planId, ...values])),
    // A payment under another format, plan, life of the sender or life of the receiver.
    fc
      .tuple(fc.nat(3), fc.integer({ min: 1, max: 999 }))
      .map(([at, add]) => pack(generous.with(at, generous[at] + add))),
    fc.nat(generous.length - 1).map((length) => pack(generous.slice(0, length))),
  );
  fc.assert(
    fc.property(invalid, (frame) => {
      world.boards[1].receive(0, frame);
      world.runFor(5);
      expect(state()).toEqual(before);
    }),
    seeded,
  );
  world.boards[1].receive(0, pack(generous));
  expect(state()).not.toEqual(before);
});

test("every frame of a run, replayed in any order, changes nothing", () => {
  const { world, heard, state } = overheardPair();
  const before = state();
  for (const at of world.random.order(heard.length)) world.boards[1].receive(0, heard[at]);
  world.runFor(5000);
  expect(state()).toEqual(before);
  expect(world.breaches).toEqual([]);
});

test("a usual frame with any tag but the next two moves nothing", () => {
  const { world, heard, state } = overheardPair();
  const { fleet } = world.plan;
  const before = state();
  const lastTag = tagOf(fleet, bytesToFrame(heard.findLast((frame) => frame.length === fleet.frameBytes)));
  const send = (ahead, code) =>
    world.boards[1].receive(0, frameToBytes(fleet, frameOf(fleet, (lastTag + ahead) % fleet.tags, code)));
  for (let ahead = 3; ahead <= fleet.tags; ahead++) send(ahead, 0);
  send(1, fleet.codes - 1);
  world.runFor(100);
  expect(state()).toEqual(before);
});

test("link ends that a forged usual frame set apart find out, and mend it", () => {
  const { world, heard } = overheardPair();
  const { fleet, totalUnits } = world.plan;
  const lastTag = tagOf(fleet, bytesToFrame(heard.findLast((frame) => frame.length === fleet.frameBytes)));
  world.boards[1].receive(0, frameToBytes(fleet, frameOf(fleet, (lastTag + 1) % fleet.tags, 7)));
  world.runFor(2 * fleet.heartbeatMs);
  settle(world);
  expect(world.breaches[0]).toContain("link ");
  expect(world.latest[0].shareUnits + world.latest[1].shareUnits).toBe(totalUnits);
});
