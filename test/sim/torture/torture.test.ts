import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { root, scratchFolder, sumkeep } from "../../support/cli.ts";

test("a seeded slice of the torture breaks no promise, and meets every kind of fault", () => {
  const { status, stdout } = sumkeep(["torture", "--runs", "1000", "--seed", "1", "--json"]);
  const { failures, disturbances } = JSON.parse(stdout);
  expect([failures, status]).toEqual([[], 0]);
  expect(Object.keys(disturbances)).toEqual(["blackout", "change", "partition", "power cut", "wipe"]);
});

/** `runTrial`, built from the source with one piece of the firmware replaced. */
async function withBug(file, sound, faulty) {
  const path = join(root, "firmware", file);
  const source = readFileSync(path, "utf8");
  expect(source).toContain(sound);
  const outfile = join(scratchFolder(), "trial.mjs");
  const plant = (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, (loaded) =>
      loaded.path === path ? { contents: source.replace(sound, faulty), loader: "ts" } : undefined,
    );
  await build({
    entryPoints: [join(root, "sim/torture/trial.ts")],
    bundle: true,
    platform: "node",
    format: "esm",
    outfile,
    plugins: [{ name: "plant", setup: plant }],
  });
  return (await import(pathToFileURL(outfile).href)).runTrial;
}

test.each([
  [
    "crediting before the giver has stored",
    "ledger/ledger.ts",
    "  writeRecord(agent);",
    `const paid = agent.links.map((link) => link.paid);
     for (const link of agent.links) link.paid = link.storedPaid ?? link.paid;
     writeRecord(agent);
     for (const link of agent.links) link.paid = link.storedPaid = paid[link.place];`,
    /credited more than .* has stored/,
  ],
  [
    "applying a repeated frame twice",
    "rounds/rounds.ts",
    "if (roundsAhead === 0 && link.code < 0)",
    "if ((roundsAhead === 0 || roundsAhead === agent.settings.tags - 1) && link.code < 0)",
    /link .* has booked/,
  ],
  [
    "applying a repeated payment twice",
    "ledger/ledger.ts",
    "link.credited = Math.max(link.credited, paid);",
    "link.credited += Math.max(0, paid - (link.seen ?? link.credited)); link.seen ??= link.credited - 1;",
    /credited more than|above the total/,
  ],
  [
    "dropping a remainder",
    "optimizer/optimizer.ts",
    "truncate(due, FINE)",
    "Math.floor(velocity / FINE)",
    /link .* has booked/,
  ],
  [
    "a wiped board spending its start",
    "ledger/ledger.ts",
    "return settings.bootUnits;",
    "return settings.startUnits;",
    /above/,
  ],
  [
    "paying below the min",
    "ledger/ledger.ts",
    "heldUnits - minUnits",
    "heldUnits",
    /above|outside its limits/,
  ],
  [
    "ignoring a lowered total",
    "ledger/ledger.ts",
    "if (agent.terms[SHEDDING]) {",
    "if (false) {",
    /above the total/,
  ],
  ["writing flash at every payment", "agent.ts", "&& isDue(agent, agent.nextStoreMs)", "", /flash faster/],
])("the checkers catch a planted bug: %s", async (_, file, sound, faulty, symptom) => {
  const runTrial = await withBug(file, sound, faulty);
  let failures = [];
  for (let seed = 1; seed <= 300 && !failures.some((failure) => symptom.test(failure)); seed++) {
    failures = runTrial(seed).failures;
  }
  expect(failures.join("\n")).toMatch(symptom);
});
