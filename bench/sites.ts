/** How well a site's allocation and turns do: npm run bench -- sites [FOLDER], which holds garage.csv and house.csv. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { largest, smallest, sum } from "../plan/numerics/aggregates.ts";
import { figure } from "../report/numbers.ts";
import { simulate } from "../sim/run.ts";
import { planOf } from "../test/support/fleets.ts";
import { garageDay, houseDay } from "../test/support/site-days.ts";
import { CentralSite, chargers, lostPart, randomSite } from "../test/support/sites.ts";
import { showTable, showTarget } from "./support/figures.ts";

const DAYS = process.argv[2] ?? fileURLToPath(new URL("../../shared/data/days", import.meta.url));
const SITES = 2000;
const FOUR_HOURS_MS = 4 * 3_600_000;
const percent = (part: number): string => `${figure(100 * part, 3)}%`;

const losses = Array.from({ length: SITES }, (_, seed) => {
  const scenario = randomSite(seed);
  return lostPart(scenario, simulate(planOf(scenario)).cost);
});
const leastPart =
  smallest(new CentralSite(chargers(26, 7)).wait(FOUR_HOURS_MS).given) / ((26 * FOUR_HOURS_MS) / 7);
showTable([
  [`gain lost on ${SITES} sites, mean`, percent(sum(losses) / SITES)],
  ["at worst", percent(largest(losses))],
  ["sites at the optimum", percent(losses.filter((loss) => loss < 1e-9).length / SITES)],
  ["seven cars: the least, of an equal part", percent(leastPart)],
]);
showTarget("at most 1% of the gain lost on average", sum(losses) / SITES <= 0.01);

if (existsSync(DAYS)) {
  showTable([
    ["garage", "amps used", "cars on", "stops a car-hour"],
    ...[150, 200, 250].map((total) => {
      const { usedPart, onPart, stopsPerCarHour } = garageDay(join(DAYS, "garage.csv"), total);
      return [`${total} A`, percent(usedPart), percent(onPart), figure(stopsPerCarHour, 2)];
    }),
  ]);
  showTable([
    ["house", "amps used", "stops", "forced"],
    ...[32, 20].map((fuse) => {
      const { usedPart, stops, forcedStops } = houseDay(join(DAYS, "house.csv"), fuse);
      return [`${fuse} A`, percent(usedPart), figure(stops), figure(forcedStops, 2)];
    }),
  ]);
} else console.log(`  The days are skipped: ${DAYS} is absent.`);
