import { expect, test } from "vitest";
import { BOARDS } from "../../../deploy/build/boards.ts";
import { checkFits, checkWifi } from "../../../deploy/build/fit.ts";
import { flashYearsOf } from "../../../deploy/build/flash-life.ts";
import { stackBytesOf } from "../../../deploy/build/stack.ts";

const LOAD = { links: 2, numbers: 0 };
const chain = (calls) => Array.from({ length: calls }, (_, i) => `function f${i}(){f${i + 1}()}`).join("");

test("the stack grows with each call, but not through a variable that hides a function", () => {
  const [short, long] = [3, 4].map((calls) => stackBytesOf(chain(calls)));
  expect(long - short).toBeGreaterThan(900);
  expect(stackBytesOf(`${chain(3)}function g(f0){f0()}`)).toBe(short);
  expect(stackBytesOf("var f0=()=>f1(),f1=()=>f2(),f2=()=>f3()")).toBeGreaterThan(short - 200);
  expect(stackBytesOf("function f(){f()}")).toBeLessThan(long);
});

test("the user's code counts on top of the firmware's stack", () => {
  const [firmware, user] = [chain(12), chain(14).replaceAll("f", "g").replaceAll("gunction", "function")];
  expect(checkFits("a", LOAD, "esp32c3", firmware).stackBytes).toBeLessThan(15_000);
  expect(() => checkFits("a", LOAD, "esp32c3", firmware + user, user)).toThrow(
    /^a: its program needs about \d+ bytes of stack, and an ESP32-C3 has 15000\. Make your own code's/,
  );
});

test.each([
  [
    { offers: 80 },
    "1",
    "esp32c3",
    /in a site of 80 boards .* has 4095\. Give it fewer links, split the site/,
  ],
  [{}, `"${"x".repeat(60_000)}"`, "espruino-wifi", /is 60002 bytes, and an Espruino WiFi has room for 57344/],
])("a program with %j is refused", (load, program, board, message) => {
  expect(() => checkFits("a", { ...LOAD, ...load }, board, program)).toThrow(message);
});

test.each([
  ["esp32", { name: "é".repeat(16) }, /NAME has 32 bytes, and an ESP32 takes at most 31/],
  ["esp32", { name: "n", password: "a".repeat(64) }, /PASSWORD has 64 bytes/],
  ["espruino-wifi", { name: "Café" }, /NAME has a character outside ASCII/],
])("a login that %s would not pass on whole is refused", (board, login, message) => {
  expect(() => checkWifi(login, board)).toThrow(message);
  expect(() => checkWifi({ name: "n".repeat(31), password: "a".repeat(63) }, board)).not.toThrow();
});

test("at the default pace an ESP32's flash lasts ten years, and an Espruino WiFi's does not", () => {
  const settings = { neighbors: [1, 2, 3, 4], costTerms: [1, 2, 3, 4], wearMs: 10_000 };
  expect(flashYearsOf(settings, BOARDS.esp32c3, 12_000)).toBeGreaterThan(10);
  expect(flashYearsOf(settings, BOARDS["espruino-wifi"], 12_000)).toBeLessThan(1);
});
