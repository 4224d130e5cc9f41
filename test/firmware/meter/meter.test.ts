import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expiryMs, hear, newMeter, totalAt } from "../../../firmware/meter/meter.ts";
import { textAt } from "../../../firmware/meter/reading.ts";
import { payloadKeysOf } from "../../../plan/meter.ts";
import { BARE, IN_JSON } from "./payloads.ts";
import { bytesOf, settingsOf, totalOf } from "./support.ts";

describe("a payload", () => {
  test.each(BARE)("%j gives %s", (payload, units) => {
    expect(totalOf(settingsOf({}), bytesOf(payload))).toBe(units);
  });

  test.each(IN_JSON)("at %s, %j gives %s", (path, payload, units) => {
    expect(totalOf(settingsOf({ path }), bytesOf(payload))).toBe(units);
  });

  test("that is cut short anywhere gives nothing", () => {
    const payload = '{"a":[1,{"b":"x\\"}"}],"amps":12.5,"c":{"amps":3}}';
    const totals = [...payload].map((_byte, at) =>
      totalOf(settingsOf({ path: "amps" }), payload.slice(0, at + 1)),
    );
    expect(totals).toEqual([...Array(payload.length - 1).fill("nothing"), 1250]);
  });

  test("of any JSON has at each path what JSON.parse finds there", () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab0ü{}[],:\\ "'), maxLength: 3 });
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), text, fc.constantFrom(true, null)),
        fc.array(tie("value"), { maxLength: 3 }),
        fc.dictionary(text, tie("value"), { maxKeys: 3 }),
      ),
    }));
    let leaves = 0;
    function compare(payload, part, keys) {
      const found = textAt(payload, keys);
      if (part === null || typeof part !== "object") {
        leaves++;
        return expect(found).toBe(bytesOf(JSON.stringify(part).replace(/^"|"$/g, "")));
      }
      expect([found, textAt(payload, [...keys, "absent"])]).toEqual(["{}", ""]);
      for (const [key, child] of Object.entries(part))
        compare(payload, child, [...keys, bytesOf(JSON.stringify(key).slice(1, -1))]);
    }
    fc.assert(
      fc.property(value, fc.constantFrom(0, 1, "\t"), (tree, indent) => {
        compare(bytesOf(JSON.stringify(tree, null, indent)), tree, []);
      }),
      { seed: 1, numRuns: 1000 },
    );
    expect(leaves).toBeGreaterThan(1000);
  });

  test("is searched for a path's keys as JSON spells them", () => {
    expect(payloadKeysOf("Zähler['a\"b']")).toEqual(["Z\xc3\xa4hler", 'a\\"b']);
  });
});

describe("the total", () => {
  test("is exact for every hundredth", () => {
    const [plain, left] = [settingsOf({}), settingsOf({ scale: -1, offset: 63 })];
    const wrong = [...Array(6301).keys()].filter((units) => {
      const text = (units / 100).toFixed(2);
      return totalOf(plain, text) !== units || totalOf(left, text) !== 6300 - units;
    });
    expect(wrong).toEqual([]);
  });

  test("is what whole-number arithmetic gives", () => {
    const whole = (most) => fc.integer({ min: -most, max: most });
    const term = fc.tuple(whole(99_999), whole(9999).filter(Boolean));
    let inside = 0;
    fc.assert(
      fc.property(
        fc.array(term, { minLength: 1, maxLength: 4 }),
        whole(99_999),
        fc.nat(4),
        (terms, offset, decimals) => {
          // Values and the offset are in thousandths, and scales in ten-thousandths.
          const [first, ...add] = terms.map(([, scale], at) => ({
            topic: "mains",
            path: `[${at}]`,
            scale: `${scale}e-4`,
          }));
          const settings = settingsOf({ ...first, add, offset: `${offset}e-3` }, 63, decimals);
          const sum = terms.reduce(
            (all, [value, scale]) => all + BigInt(value) * BigInt(scale),
            BigInt(offset) * 10_000n,
          );
          const units = Math.min(
            63 * 10 ** decimals,
            sum < 0n ? 0 : Number(sum / 10n ** BigInt(7 - decimals)),
          );
          if (units > 0 && units < settings.mostUnits) inside++;
          expect(totalOf(settings, JSON.stringify(terms.map(([value]) => value / 1000)))).toBe(units);
        },
      ),
      { seed: 1, numRuns: 600 },
    );
    expect(inside).toBeGreaterThan(100);
  });

  test.each([
    ["11.600000381", 2039],
    ["1e999", 0],
    ["-40", 6300],
  ])("of 32 less %s is %s", (payload, units) => {
    expect(totalOf(settingsOf({ scale: -1, offset: 32 }), payload)).toBe(units);
  });

  test("may be in units above 1", () => {
    expect(totalOf(settingsOf({ scale: 1000 }, 50_000, -2), "12.399")).toBe(123);
  });
});

describe("in time", () => {
  test("it is the fallback before the first reading, and from the timeout on", () => {
    const meter = newMeter(settingsOf({}));
    expect(totalAt(meter, 0)).toBe(250);
    hear(meter, 0, "20", false, 1000);
    expect([expiryMs(meter), totalAt(meter, 60_999), totalAt(meter, 61_000)]).toEqual([61_000, 2000, 250]);
  });

  test("a payload with no number neither changes a reading nor renews it", () => {
    const meter = newMeter(settingsOf({ timeoutMs: 100, fallback: 6 }));
    expect([hear(meter, 0, "20", false, 0), hear(meter, 0, "unavailable", false, 50)]).toEqual([true, false]);
    expect([totalAt(meter, 99), totalAt(meter, 100)]).toEqual([2000, 600]);
  });

  test("a retained payload may lower the total, but never raises or renews it", () => {
    const meter = newMeter(settingsOf({ scale: -1, offset: 63, timeoutMs: 100 }));
    const totalAfter = (payload, retained, nowMs) => {
      hear(meter, 0, payload, retained, nowMs);
      return totalAt(meter, nowMs);
    };
    const totals = [
      totalAfter("3", true, 0),
      totalAfter("43", false, 10),
      totalAfter("3", true, 20),
      totalAfter("53", true, 30),
    ];
    expect([...totals, totalAfter("53", true, 110)]).toEqual([250, 2000, 2000, 1000, 250]);
  });

  test("each added reading must be there, and times out by itself", () => {
    const meter = newMeter(settingsOf({ scale: -1, offset: 32, add: [{ topic: "cars" }], timeoutMs: 100 }));
    hear(meter, 1, "16", false, 0);
    expect(totalAt(meter, 0)).toBe(250);
    hear(meter, 0, "27.5", false, 50);
    expect([totalAt(meter, 99), expiryMs(meter), totalAt(meter, 100)]).toEqual([2050, 100, 250]);
  });
});
