import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { loadScenario } from "../../../scenario/load.ts";
import { TODAY } from "../../../sim/clocked/v1/fleet.ts";
import { shrinkTrial, trialText } from "../../../sim/torture/failures.ts";
import { emptyTally } from "../../../sim/torture/tally.ts";
import { runTrial } from "../../../sim/torture/trial.ts";
import { neverReached } from "../../../sim/torture/trials.ts";
import { version1 } from "../../../sim/torture/v1/subject.ts";
import { root, scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { whyNoRelease } from "../../support/release.ts";
import { releaseSoftware } from "../../support/release-software.ts";

test("a seeded slice of the torture breaks no promise, and meets every kind of fault and rare state", () => {
  const { status, stdout } = sumkeep(["torture", "--runs", "910", "--seed", "1", "--json"], {
    cwd: scratchFolder(),
  });
  const { failures, disturbances, reached } = JSON.parse(stdout);
  expect([failures, status]).toEqual([[], 0]);
  expect(Object.keys(disturbances)).toEqual(["blackout", "change", "partition", "power cut", "wipe"]);
  expect(Object.keys(reached).filter((state) => !reached[state])).toEqual([]);
});

test("only a long torture fails for a state that it never reached", () => {
  const tally = { ...emptyTally(), reached: { common: 9, rare: 0 } };
  expect([neverReached(tally, 100), neverReached(tally, 1e6)]).toEqual([[], ["rare"]]);
});

test("a fleet that mixes today's boards with the release's keeps every promise while no record is lost", async (context) => {
  context.skip(whyNoRelease() !== undefined, whyNoRelease());
  const release = await releaseSoftware();
  for (let seed = 1, runs = 0; runs < 40; seed++) {
    const today = version1({ ...TODAY, agentOf: (i) => ((i + seed) % 2 ? release : TODAY).agentOf(i) });
    // The release's own faults are left out: lost records, lasting faults, and a min that falls unasked.
    const isSpared = ({ fault, forMs, direct }) =>
      !direct && !/wipe|bit-flip/.test(fault) && (!fault || forMs);
    const run = (scenario) => today.run({ ...scenario, events: scenario.events.filter(isSpared) });
    const { failures, marks } = runTrial({ ...today, run }, seed);
    expect(failures, `seed ${seed}`).toEqual([]);
    if (marks.length > 2) runs++;
  }
});

test("a failure is shrunk to a short scenario file that fails in the same way", async (context) => {
  context.skip(whyNoRelease() !== undefined, whyNoRelease());
  const subject = version1(await releaseSoftware());
  let trial = runTrial(subject, 1);
  while (!/above the total/.test(trial.failures[0])) trial = runTrial(subject, trial.seed + 1);
  const text = trialText(shrinkTrial(subject, trial));
  const { scenario } = await loadScenario(scratchFile("shrunk.yaml", text), {});
  expect(scenario.events.length).toBeLessThan(Math.min(5, trial.scenario.events.length));
  expect(text).toContain(`# ${subject.run(scenario).failures[0]}`);
  expect(text).toContain("above the total");
  expect(version1().run(scenario).failures).toEqual([]);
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
    stdin: {
      contents: `import { runTrial } from "./trial.ts"; import { version1 } from "./v1/subject.ts";
        export default (seed) => runTrial(version1(), seed);`,
      resolveDir: join(root, "sim/torture"),
    },
    bundle: true,
    platform: "node",
    format: "esm",
    outfile,
    plugins: [{ name: "plant", setup: plant }],
  });
  return (await import(pathToFileURL(outfile).href)).default;
}

test.each([
  [
    "crediting before the giver has stored",
    "v1/ledger/ledger.ts",
    "  writeRecord(agent);",
    `const paid = agent.links.map((link) => link.paid);
     for (const link of agent.links) link.paid = link.storedPaid ?? link.paid;
     writeRecord(agent);
     for (const link of agent.links) link.paid = link.storedPaid = paid[link.place];`,
    /credited more than .* has stored/,
  ],
  [
    "applying a repeated frame twice",
    "v1/rounds/rounds.ts",
    "if (roundsAhead === 0 && link.code < 0)",
    "if ((roundsAhead === 0 || roundsAhead === agent.settings.tags - 1) && link.code < 0)",
    /link .* has booked/,
  ],
  [
    "applying a repeated payment twice",
    "v1/ledger/ledger.ts",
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
    "v1/ledger/ledger.ts",
    "settings.lowestUnits : settings.bootUnits;",
    "settings.startUnits : settings.startUnits;",
    /above/,
  ],
  [
    "paying below the min",
    "v1/ledger/ledger.ts",
    "spareOf(holding(agent) - leastOf(agent),",
    "spareOf(holding(agent),",
    /above|outside its limits/,
  ],
  [
    "ignoring a lowered total",
    "v1/ledger/ledger.ts",
    "if (agent.terms[SHEDDING]) {",
    "if (false) {",
    /above the total/,
  ],
  ["writing flash at every payment", "v1/agent.ts", "&& isDue(agent, agent.nextStoreMs)", "", /flash faster/],
])("the checkers catch a planted bug: %s", async (_, file, sound, faulty, symptom) => {
  const runFaulty = await withBug(file, sound, faulty);
  let failures = [];
  for (let seed = 1; seed <= 300 && !failures.some((failure) => symptom.test(failure)); seed++) {
    failures = runFaulty(seed).failures;
  }
  expect(failures.join("\n")).toMatch(symptom);
});
