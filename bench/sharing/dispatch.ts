/**
 * Rounds to silence on MATPOWER cases, beside the last release: npm run bench -- dispatch FOLDER
 *
 * The folder holds the cases, such as those of PGLib-OPF. Each runs with no option, but for the version.
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { makePlan } from "../../plan/make-plan.ts";
import { figure } from "../../report/numbers.ts";
import { loadScenario } from "../../scenario/load.ts";
import { simulate } from "../../sim/run.ts";
import { judge } from "../../test/support/judge.ts";
import { releaseFolder } from "../../test/support/release.ts";
import { cpuSeconds, showTable, showTarget } from "../support/figures.ts";

const [folder] = process.argv.slice(2);
const files = folder ? readdirSync(folder).filter((file) => file.endsWith(".m")) : [];
if (files.length === 0) {
  console.error("Give a folder of MATPOWER cases.\nExample:\n  npm run bench -- dispatch ../pglib-opf");
  process.exit(2);
}
const release = await import(pathToFileURL(join(releaseFolder(), "dist/library/index.js")).href);

interface Run {
  rounds: number;
  gap: number;
  isRight: boolean;
  seconds: number;
}

const cases: { name: string; agents: number; before: Run; now: Run }[] = [];
for (const name of files.sort(new Intl.Collator("en", { numeric: true }).compare)) {
  const path = join(folder, name);
  const [loaded, theirs] = [await loadScenario(path, { version: 2 }), await release.load(path)];
  const [before, now] = [() => release.simulate(release.plan(theirs)), () => simulate(makePlan(loaded))].map(
    (run): Run => {
      const start = cpuSeconds();
      const result = run();
      return { seconds: cpuSeconds() - start, rounds: result.rounds, ...judge(loaded.scenario, result) };
    },
  );
  cases.push({ name, agents: loaded.scenario.agents.length, before, now });
}

const cellsOf = ({ rounds, gap, isRight, seconds }: Run): string[] => [
  `${rounds}`,
  `${figure(100 * gap, 2)}${isRight ? "" : " (missed)"}`,
  figure(seconds, 2),
];
showTable([
  ["", "agents", "release: rounds", "% off", "CPU, s", "now: rounds", "% off", "CPU, s"],
  ...cases.map(({ name, agents, before, now }) => [name, `${agents}`, ...cellsOf(before), ...cellsOf(now)]),
]);

const both = cases.filter(({ before, now }) => before.isRight && now.isRight);
const [before, now] = (["before", "now"] as const).map((side) =>
  Math.exp(both.reduce((sum, each) => sum + Math.log(Math.max(1, each[side].rounds)), 0) / both.length),
);
console.log(
  `Both solve ${both.length} of ${cases.length}, in ${figure(before, 3)} and ${figure(now, 3)} rounds by geometric mean.`,
);
showTarget(`${figure(before / now, 3)} times fewer rounds, of 2.5`, before >= 2.5 * now);
showTarget(
  "no case that the release solves is lost",
  cases.every((each) => each.now.isRight || !each.before.isRight),
);
