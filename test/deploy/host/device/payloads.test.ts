import fc from "fast-check";
import { expect, test } from "vitest";
import { readDemand } from "../../../../deploy/host/device/demand.ts";
import { messagesOf, resendMsOf } from "../../../../deploy/host/device/output.ts";

const map = { 1: false, 2: true, eco: "8" };

test.each([
  [{}, " 12.5\r\n", "12.5"],
  [{}, '"1.6e1"', "16"],
  [{}, "010", "10"],
  [{}, "-0", "0"],
  [{}, "true", true],
  [{}, "False", false],
  [{}, "ON", true],
  [{ flag: true }, "1", true],
  [{ flag: true }, "-2", true],
  [{ flag: true }, "0.0", false],
  [{ flag: true }, "false", false],
  [{ path: "a.b[1]" }, '{"a":{"b":[1,0.29]}}', "0.29"],
  [{ path: "Zähler" }, '{"Z\\u00e4hler":true}', true],
  [{ path: "a" }, JSON.stringify({ pad: "x".repeat(9000), a: 7 }), "7"],
  [{ map }, "1", false],
  [{ map }, "2", true],
  [{ map }, '"eco"', "8"],
  ...[
    "",
    "unavailable",
    "null",
    "NaN",
    "-3",
    "1,5",
    "0x10",
    "12 A",
    "[5]",
    "{}",
    "1e999999999",
    '"1e999999999"',
  ].map((payload) => [{}, payload, undefined]),
  ...["5", '{"A":5}', '{"a":null}', '{"a":[5]}', '{"a":5', "null"].map((payload) => [
    { path: "a" },
    payload,
    undefined,
  ]),
  [{ path: "a.length" }, '{"a":[1]}', undefined],
  [{ flag: true }, "unavailable", undefined],
  ...["3", "true", "constructor"].map((payload) => [{ map }, payload, undefined]),
])("demand %# is read", (fields, payload, meaning) => {
  expect(readDemand({ topic: "t", ...fields }, payload)).toBe(meaning);
});

test("any payload is a truth value, an amount from 0 up, or nothing", () => {
  const payloads = fc.oneof(fc.json(), fc.string({ unit: "binary" }), fc.double().map(String));
  fc.assert(
    fc.property(payloads, fc.constantFrom(undefined, "a", "[0]"), (payload, path) => {
      expect(String(readDemand({ topic: "t", path }, payload))).toMatch(
        /^(undefined|true|false|\d+(\.\d+)?)$/,
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("an output gives the limit and then the word to start, or the word to stop", () => {
  const output = { topic: "amp", payload: "$& {setpoint}/{setpoint}" };
  const switched = { ...output, on: { topic: "run", payload: "1" }, off: { payload: "stop" } };
  const said = (...args) => messagesOf(...args).map(({ topic, payload }) => `${topic} ${payload}`);
  expect(said(output, "0")).toEqual(["amp $& 0/0"]);
  expect(said(switched, "6.5")).toEqual(["amp $& 6.5/6.5", "run 1"]);
  expect(said(switched, "0")).toEqual(["amp stop"]);
});

test("a setpoint is repeated three times within followMs", () => {
  expect([0, 300, 6000, 60_000].map((followMs) => resendMsOf({ followMs }))).toEqual([
    5000, 1000, 2000, 5000,
  ]);
});
