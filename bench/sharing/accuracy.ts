/**
 * Generated convex fleets, with no option, against the answer key: npm run bench -- accuracy [FLEETS = 1000] [VERSION = 2]
 *
 * The planner was made, and is tested, on other seeds than these.
 */
import { figure } from "../../report/numbers.ts";
import { InputError } from "../../scenario/input-error.ts";
import { simulate } from "../../sim/run.ts";
import { unlessRefused } from "../../sim/sweep/measure.ts";
import { median } from "../../sim/sweep/summary.ts";
import { convexFleet } from "../../test/support/fleets/convex-fleets.ts";
import { planOf } from "../../test/support/fleets/fleets.ts";
import { judge } from "../../test/support/judge.ts";
import { cpuSeconds, showTable, showTarget } from "../support/figures.ts";

const [FLEETS = 1000, VERSION = 2] = process.argv.slice(2).map(Number);
const FIRST_SEED = 5_000_000;
const MOST_ROUNDS = 50_000;

const runs = Array.from({ length: FLEETS }, (_, i) => FIRST_SEED + i).flatMap((seed) => {
  const scenario = convexFleet(seed, { version: VERSION });
  const start = cpuSeconds();
  const plan = unlessRefused(() => planOf(scenario));
  if (plan instanceof InputError) {
    console.log(`  Fleet ${seed} is refused: ${plan.message}`);
    return [];
  }
  const planSeconds = cpuSeconds() - start;
  const result = simulate(plan, { rounds: MOST_ROUNDS });
  const verdict = judge(scenario, result);
  if (!verdict.isRight || verdict.isSaidToFail)
    console.log(`  Fleet ${seed} is ${figure(100 * verdict.gap, 3)}% off. ${result.failures.join(" ")}`);
  return { ...verdict, result, planSeconds };
});

type Run = (typeof runs)[number];
const count = (holds: (run: Run) => boolean): number => runs.filter(holds).length;
const right = count((run) => run.isRight);
const unsaid = count((run) => !run.isRight && !run.isSaidToFail);
const wrongOptima = count((run) => run.hasWrongOptimum);
const partsOfEpsilon = runs.flatMap(({ error, result: { status, epsilon } }) =>
  status === "settled" && epsilon ? error / epsilon : [],
);

function spreadOf(values: number[]): string[] {
  const sorted = values.toSorted((a, b) => a - b);
  const ends = [0.99, 1].map((part) => sorted[Math.ceil(part * sorted.length) - 1]);
  return [`${values.length}`, ...[median(values), ...ends].map((value) => figure(value, 3))];
}

showTable([
  ["Fleets", `${FLEETS}`],
  ["Silent within 0.01%", `${right}`],
  ["Refused", `${FLEETS - runs.length}`],
  ["Not silent", `${count((run) => run.result.status !== "settled")}`],
  ["Right, but said to fail", `${count((run) => run.isRight && run.isSaidToFail)}`],
  ["Optimum unknown", `${count((run) => run.result.optimalCost === null)}`],
]);
showTable([
  ["", "fleets", "median", "99%", "most"],
  ["Rounds", ...spreadOf(runs.map((run) => run.result.rounds))],
  ["Planning, CPU s", ...spreadOf(runs.map((run) => run.planSeconds))],
  ["Error / ε", ...spreadOf(partsOfEpsilon)],
]);
showTarget("99% are silent within 0.01% of the optimal cost", right >= 0.99 * FLEETS);
showTarget(`no miss goes unsaid: ${unsaid} did`, unsaid === 0);
showTarget(`no printed optimum is wrong: ${wrongOptima} were`, wrongOptima === 0);
showTarget(
  "no fleet rests outside its ε",
  partsOfEpsilon.every((part) => part <= 1),
);
