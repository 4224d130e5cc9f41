import Big from "big.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { payloadsOf } from "../../../cli/live/meter.ts";
import { hear, newMeter, totalAt } from "../../../firmware/meter/meter.ts";
import { meterSettingsOf, readingsOf } from "../../../plan/meter.ts";

test("a played reading leaves exactly the event's total", () => {
  const meters = fc.record({
    topic: fc.constant("m"),
    path: fc.constantFrom("a", "a.b[1]", '["1-0:1.7.0"]', "__proto__.ü"),
    scale: fc.constantFrom("1", "-1", "3", "-0.004347826", "0.001", "-7000"),
    offset: fc.constantFrom("0", "63", "-2.5"),
    add: fc.subarray([{ topic: "m", path: "own.0" }, { topic: "other" }]),
  });
  fc.assert(
    fc.property(meters, fc.integer({ min: 0, max: 6300 }), (meter, units) => {
      const heard = newMeter(meterSettingsOf({ meter, total: "63", agents: [] }, 2));
      const payloads = new Map(payloadsOf(meter, new Big(units).div(100).toFixed()));
      for (const [place, { topic }] of readingsOf(meter).entries())
        hear(heard, place, Buffer.from(payloads.get(topic)).toString("latin1"), false, 0);
      expect(totalAt(heard, 1)).toBe(units);
    }),
    { seed: 1, numRuns: 500 },
  );
});
