/** How well a site's allocation and turns do: npm run bench -- sites [FOLDER], which holds garage.csv. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { largest, smallest, sum } from "../../plan/numerics/aggregates.ts";
import { figure } from "../../report/numbers.ts";
import { simulate } from "../../sim/run.ts";
import { planOf } from "../../test/support/fleets/fleets.ts";
import { garageDay, integral, play } from "../../test/support/fleets/site-days.ts";
import { chargers, lostPart, randomSite } from "../../test/support/fleets/sites.ts";
import { cpuSeconds, percent, showTable, showTarget } from "../support/figures.ts";

const DAYS = process.argv[2] ?? fileURLToPath(new URL("../../../shared/data/days", import.meta.url));
const SITES = 2000;
const FOUR_HOURS_MS = 4 * 3_600_000;

const sites = Array.from({ length: SITES }, (_, seed) => {
  const scenario = randomSite(seed);
  const { cost, failures } = simulate(planOf(scenario));
  return { loss: lostPart(scenario, cost), hasFailed: failures.length > 0 };
});
const losses = sites.map(({ loss }) => loss);
const { told } = play(chargers(26, 7), FOUR_HOURS_MS);
const given = Array.from({ length: 7 }, (_, i) =>
  integral(told, 0, FOUR_HOURS_MS, (amps: number[]) => amps[i]),
);
const leastPart = smallest(given) / ((26 * FOUR_HOURS_MS) / 7);
showTable([
  [`gain lost on ${SITES} sites, mean`, percent(sum(losses) / SITES)],
  ["at worst", percent(largest(losses))],
  ["sites at the optimum", percent(losses.filter((loss) => loss < 1e-9).length / SITES)],
  ["seven cars: the least, of an equal part", percent(leastPart)],
]);
showTarget("at most 1% of the gain lost on average", sum(losses) / SITES <= 0.01);
showTarget("no site rests with amps idle that a device could take", !sites.some((site) => site.hasFailed));
showTarget("each of seven cars gets 60% of an equal part", leastPart >= 0.6);

if (existsSync(DAYS)) {
  const days = [150, 200, 250].map((total) => {
    const before = cpuSeconds();
    const day = garageDay(join(DAYS, "garage.csv"), total);
    return { total, seconds: cpuSeconds() - before, ...day };
  });
  showTable([
    ["garage", "amps used", "cars on", "stops a car-hour", "most records", "CPU, s"],
    ...days.map((day) => [
      `${day.total} A`,
      percent(day.usedPart),
      percent(day.onPart),
      figure(day.stopsPerCarHour, 2),
      figure(day.mostRecords),
      figure(day.seconds, 2),
    ]),
  ]);
  showTarget(
    "no promise is broken",
    days.every((day) => day.failures.length === 0),
  );
  showTarget(
    "97% of the amps, 95% of the cars, and at most 2 stops a car-hour",
    days.every((day) => day.usedPart >= 0.97 && day.onPart >= 0.95 && day.stopsPerCarHour <= 2),
  );
} else console.log(`  The day is skipped: ${DAYS} is absent.`);
