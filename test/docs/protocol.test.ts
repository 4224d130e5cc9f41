/** The wire page's vectors are format 1. They must never change. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HOLD, MULTIPLIER, SHARE, SYMBOL } from "../../firmware/optimizer/layout.ts";
import { pack, unpack } from "../../firmware/wire/packing.ts";
import { frameOf, frameToBytes } from "../../firmware/wire/round-frame.ts";
import { Lockstep } from "../../plan/lockstep.ts";
import { root, scratchFile, sumkeep } from "../support/cli.ts";
import { planOf } from "../support/fleets/fleets.ts";

const page = readFileSync(join(root, "docs/wire-v1.md"), "utf8").split("## Test vectors")[1];
const bytesOf = (hex) => Buffer.from(hex.replaceAll(" ", ""), "hex").toString("latin1");

const PAIR = {
  total: 20,
  agents: [
    { id: "a", cost: { type: "quadratic", a: 1, b: -32 }, min: 0, max: 12 },
    { id: "b", cost: { type: "quadratic", a: 1, b: -8 }, min: 0, max: 16 },
  ],
  protocol: { map: { type: "uniform", q: 0.5 }, step: 0.2 },
};

test("lists are packed as the page shows", () => {
  const vectors = [...page.matchAll(/^\| `([-\d, ]+)` \| `([\da-f ]+)` \|$/gm)];
  expect(vectors).toHaveLength(6);
  for (const [, list, hex] of vectors) {
    const fields = list.split(",").map(Number);
    expect(pack(fields)).toBe(bytesOf(hex));
    expect(unpack(bytesOf(hex))).toEqual(fields);
  }
});

test("plan --agent prints the settings that the page starts from", () => {
  const settings = JSON.parse(sumkeep(["plan", scratchFile("s.json", PAIR), "--agent", "b"]).stdout);
  expect(settings).toMatchObject({
    index: 1,
    neighbors: [0],
    decimals: 3,
    top: 127,
    gains: [102400],
    frameBytes: 3,
    codes: 256,
  });
  expect(settings.base).toMatch(new RegExp(`^sumkeep/\\w+/${settings.planId.toString(36)}$`));
  for (const list of [settings.costTerms, settings.limitTerms])
    expect(page).toContain(`\`[${list.join(", ")}]\``);
});

test("two agents take the rounds that the page shows", () => {
  const plan = planOf(PAIR);
  const fleet = new Lockstep(plan);
  const rows = [...page.matchAll(/^\| (\d+) \| `([\da-f ]+)` \| (.*) \|$/gm)];
  expect(rows).toHaveLength(6);
  for (const [, round, hex, cells] of rows) {
    while (fleet.rounds <= Number(round)) fleet.round();
    const [symbol, theirs] = fleet.column(SYMBOL);
    const frame = frameOf(plan.fleet, (65535 + Number(round)) % plan.fleet.tags, symbol + plan.fleet.top);
    expect(frameToBytes(plan.fleet, frame)).toBe(bytesOf(hex));
    expect([theirs, ...[SHARE, MULTIPLIER, HOLD].map((cell) => fleet.column(cell)[0])].join(" | ")).toBe(
      cells,
    );
  }
  expect(fleet.atRest).toBe(true);
});
