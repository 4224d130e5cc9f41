/**
 * Rounds and accuracy with several resources: npm run bench -- resources [FLEETS AGENTS]
 *
 * Runs the examples, and random fleets of each kind, and compares each cost with HiGHS's. Exits with 1 if a run fails.
 */
import { resourcesForecastOf } from "../../grade/resources/forecast.ts";
import { runResources } from "../../sim/ideal/resources-run.ts";
import { solveByHighs } from "../../test/grade/resources/highs.ts";
import { EXAMPLES, KINDS, load, randomFleet, readExample } from "../../test/support/fleets/resources.ts";

const FLEETS = Number(process.argv[2] ?? 100);
/** 0 draws from 2 to 9. */
const AGENTS = Number(process.argv[3] ?? 0);

/** HiGHS gives up on some curved fleets, whose tangents lie very close together. */
function costByHighs(scenario: object): number {
  try {
    return solveByHighs(scenario).cost ?? Number.NaN;
  } catch {
    return Number.NaN;
  }
}

function measure(name: string, scenarios: object[]): void {
  const runs = scenarios.map((scenario) => {
    const { plan, optimum } = load(scenario);
    const { rounds, cost, failures } = runResources(plan, optimum);
    const gap = Math.abs(cost / costByHighs(scenario) - 1);
    return {
      rounds,
      gap,
      failed: failures.length > 0 || gap > 1e-4,
      pace: rounds / resourcesForecastOf(plan).rounds,
    };
  });
  const rounds = runs.map((run) => run.rounds).sort((one, other) => one - other);
  const gaps = runs.map((run) => run.gap).filter(Number.isFinite);
  const failed = runs.filter((run) => run.failed).length;
  if (failed > 0) process.exitCode = 1;
  console.log(
    `${name.padEnd(14)}${failed} of ${runs.length} failed; rounds: median ${rounds[rounds.length >> 1]}, most ${rounds.at(-1)}, ` +
      `${runs.filter(({ pace }) => pace > 1 / 3 && pace < 3).length} within a factor of 3 of the plan's; ` +
      `worst gap ${(100 * Math.max(...gaps)).toPrecision(2)}% over the ${gaps.length} that HiGHS solved`,
  );
}

for (const name of EXAMPLES) measure(name, [readExample(name)]);
for (const kind of KINDS) {
  measure(
    kind,
    Array.from({ length: FLEETS }, (_, seed) => randomFleet(seed + 1, kind, AGENTS)),
  );
}
