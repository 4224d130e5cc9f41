import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { planFile } from "../../cli/options.ts";
import { programBuilder } from "../../deploy/build/program.ts";
import { hoistVars } from "../../deploy/minify/hoisting.ts";
import { firmwareFlaws, languageFlaws } from "../../deploy/minify/language.ts";
import { root } from "../support/cli.ts";

const folder = join(root, "firmware");
const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"));

/** The fields that the firmware's own types declare. Any other member belongs to the language. */
const declared = new Set(
  files.flatMap((file) =>
    [...readFileSync(join(folder, file), "utf8").matchAll(/(\w+)\??: /g)].map((match) => match[1]),
  ),
);

describe("firmware/", () => {
  test.each(files)("%s holds only what Espruino runs alike", (file) => {
    const { outputFiles } = buildSync({
      stdin: { contents: `import "./${file.replaceAll("\\", "/")}";`, resolveDir: folder },
      bundle: true,
      treeShaking: false,
      write: false,
      format: "cjs",
      external: ["net", "Storage", "Wifi", "TelnetServer"],
      tsconfigRaw: {},
      // The build fills in these two.
      banner: { js: "var settings, wiring;" },
    });
    expect(firmwareFlaws(outputFiles[0].text, (name) => declared.has(name))).toEqual([]);
  });
});

describe("a final program", () => {
  const brokerOf = () => ({ url: "mqtt://broker.example:1883", username: "u", password: "p" });

  test("holds only what Espruino runs alike, in at most 12,000 bytes", async () => {
    const plan = await planFile(join(root, "test/release/fixtures/examples/cpu.json"), {});
    const build = await programBuilder(plan, {
      board: "esp32c3",
      brokerOf,
      wifi: { name: "n", password: "w" },
    });
    for (const index of [0, 1]) {
      const { text } = await build(index);
      expect(firmwareFlaws(text, (name) => name.length <= 2)).toEqual([]);
      expect(text).toMatch(/^[ -~\n]+$/);
      expect(text.length).toBeLessThanOrEqual(12_000);
    }
  });

  test("with membership and the user's code uses nothing that Espruino lacks", async () => {
    const plan = {
      ...(await planFile(join(root, "test/release/fixtures/examples/cpu.json"), {})),
      membership: "releasable",
    };
    const codeFile = join(root, "examples/charger-board.ts");
    const { text } = await (await programBuilder(plan, { board: "linux", brokerOf, codeFile }))(0);
    expect(languageFlaws(text)).toEqual([]);
  });
});

describe("the check", () => {
  test.each([
    ["var [a] = [1];", "destructuring"],
    ["function f(a = 1) {}", "a default argument"],
    ["Math.max(...[1]);", "spread"],
    ["a: for (;;) break a;", "a label"],
    ["var a = 2 ** 3;", "**"],
    ["var a; a ||= 1;", "||="],
    ["var a; a?.length;", "?."],
    ["var a = { [1]: 2 };", "a computed key"],
    ["async function f() {}", "an async function or generator"],
    ["new Map();", "Map"],
    ["Math.trunc(1);", "Math.trunc"],
    ["Math.pow(2, 3);", "an unlisted member"],
    ["Math.round(1);", "an unlisted member"],
    ["Math.sqrt(1);", "an unlisted member"],
    ["Math.log(1);", "an unlisted member"],
    ["Math.exp(1);", "an unlisted member"],
    ["[1].findLast(1);", "an unlisted member"],
    ["Date;", "an unlisted global"],
    ["var a = 0.5;", "a float"],
    ["f(); function f() {}", "a use before the declaration"],
    ["function f() { a = 1; var a; }", "a use before the declaration"],
    ["function f(c) { if (c) var a = 1; else a = 2; }", "a use before the declaration"],
    ["function f(c) { for (; c; ) { var a = 1; } a = 2; }", "a use before the declaration"],
    ["(function () { a = 1; })(); var a;", "a use before the declaration"],
    ["for (let i = 0; i < 2; i++) print(() => i);", "a closure over a loop's variable"],
  ])("catches %s", (script, what) => {
    expect(firmwareFlaws(script, (name) => name === "round").map((flaw) => flaw.what)).toContain(what);
  });

  test("passes a function that uses a later one", () => {
    expect(languageFlaws("function f() { return g(); } function g() { return 1; } f();")).toEqual([]);
  });

  test("finds nothing once a minifier's late temporaries are moved up", () => {
    expect(hoistVars("function f(x){return a=x,a+1;var a}")).toBe("function f(x){var a;return a=x,a+1;}");
  });
});
