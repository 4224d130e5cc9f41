/** Three chargers beside a real house: npm run bench -- meter [FILE], a day of its amps, minute by minute. */
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { figure } from "../../report/numbers.ts";
import { behindMains, houseAmps, houseDay } from "../../test/support/fleets/site-days.ts";
import { percent, showTable, showTarget } from "../support/figures.ts";

const HOUSE =
  process.argv[2] ?? fileURLToPath(new URL("../../../shared/data/days/house.csv", import.meta.url));
const [MINUTE_MS, HOUR_MS] = [60_000, 3_600_000];
const FUSES = [32, 20];
const EVENING = { atMs: 18 * HOUR_MS, forMs: 5 * HOUR_MS };
const WIRINGS = {
  "no add": { withOwnDraw: false },
  add: { withOwnDraw: true },
  "add, 2 s late": { withOwnDraw: true, lagMs: 2000 },
  "add, 2 s late, reactMs 8000": { withOwnDraw: true, lagMs: 2000, reactMs: 8000 },
  "add, 10 s late, reactMs 24000": { withOwnDraw: true, lagMs: 10_000, reactMs: 24_000 },
};

function showDays(): void {
  const days = FUSES.flatMap((fuse) =>
    [undefined, "c0", "c1", "c2"].map((dead) => {
      const faults = dead ? [{ ...EVENING, fault: "power-cut", agent: dead }] : [];
      return { fuse, dead, ...houseDay(HOUSE, fuse, { faults }) };
    }),
  );
  showTable([
    ["fuse", "dead for the evening", "amps used", "stops", "forced", "seconds over", "most records"],
    ...days.map((day) => [
      `${day.fuse} A`,
      day.dead ?? "none",
      percent(day.usedPart),
      ...[day.stops, Math.round(day.forcedStops), day.secondsOver, day.mostRecords].map((count) =>
        figure(count),
      ),
    ]),
  ]);
  showTarget(
    "no second over the total",
    days.every((day) => day.failures.length + day.secondsOver === 0),
  );
  showTarget(
    "98% of the amps, and at most 1.25 times the forced stops",
    days.every((day) => day.dead || (day.usedPart >= 0.98 && day.stops <= 1.25 * day.forcedStops)),
  );
}

function showWirings(): void {
  const amps = houseAmps(HOUSE);
  const houseAt = (ms: number): number => amps[Math.floor((EVENING.atMs + ms) / MINUTE_MS)];
  showTable([
    ["the meter sees the cars too", ...FUSES.flatMap((fuse) => [`${fuse} A: used`, "stops", "seconds over"])],
    ...Object.entries(WIRINGS).map(([name, wiring]) => [
      name,
      ...FUSES.flatMap((fuse) => {
        const { usedPart, stops, secondsOver } = behindMains(fuse, houseAt, EVENING.forMs, wiring);
        return [percent(usedPart), figure(stops), figure(secondsOver)];
      }),
    ]),
  ]);
}

if (existsSync(HOUSE)) {
  showDays();
  showWirings();
} else console.log(`  Skipped: ${HOUSE} is absent.`);
