import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../../scenario/support.ts";
import { root } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { BARE, IN_JSON } from "./payloads.ts";
import { bytesOf, settingsOf, totalOf } from "./support.ts";

/** As source text in which each character is one byte. */
const source = (value) =>
  JSON.stringify(value).replace(/[\x7f-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`);

function generated() {
  const number = fc.double({ min: -1e4, max: 1e4, noNaN: true });
  const decimal = fc.integer({ min: -999_999, max: 9_999_999 }).map((whole) => whole / 1000);
  const damage = fc.tuple(fc.nat(70), fc.nat(1), fc.constantFrom("", ...'"\\,:{}[]e.-0 \t\v\xa0\xff'));
  const payloads = fc.tuple(fc.oneof(number, decimal, decimal), fc.array(damage, { maxLength: 2 }));
  const settings = settingsOf({ path: "a.b[1]", scale: "-0.00434782608695652", offset: 50.5 }, 63, 6);
  return fc.sample(payloads, { seed: 1, numRuns: 600 }).map(([value, faults]) => {
    const whole = JSON.stringify({ s: 'x\\"', a: { b: [null, value] }, b: 1.5 });
    return [
      settings,
      faults.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), whole),
    ];
  });
}

test("real Espruino comes to the same total as Node", (context) => {
  const bin = espruinoBin(context);
  const cases = [
    ...BARE.map(([payload]) => [settingsOf({}), bytesOf(payload)]),
    ...IN_JSON.map(([path, payload]) => [settingsOf({ path }), bytesOf(payload)]),
    ...generated(),
  ];
  const { outputFiles } = buildSync({
    entryPoints: [join(root, "firmware/meter/meter.ts")],
    bundle: true,
    write: false,
    format: "esm",
  });
  const program = `${outputFiles[0].text.replace(/^export \{[^}]*\};/m, "")}
    function show(settings, payload) {
      var meter = newMeter(settings);
      print("total", hear(meter, 0, payload, false, 0) ? totalAt(meter, 0) : "nothing");
    }
    ${cases.map(([settings, payload]) => `show(${source(settings)}, ${source(payload)});`).join("\n")}`;
  const folder = scratchFolder();
  writeFileSync(join(folder, "meter.js"), program);
  const output = execFileSync(bin, ["meter.js"], { cwd: folder, encoding: "latin1", timeout: 120_000 });
  const totals = [...output.matchAll(/^total (\S+)/gm)].map(([, total], at) => [cases[at][1], total]);
  expect(totals).toEqual(cases.map(([settings, payload]) => [payload, String(totalOf(settings, payload))]));
  expect(new Set(totals.map(([, total]) => total)).size).toBeGreaterThan(100);
}, 180_000);
