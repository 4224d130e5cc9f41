/** Real days through a site in which every board sees every offer, against a controller that acts at once. */
import { readFileSync } from "node:fs";
import { sum } from "../../plan/numerics/aggregates.ts";
import { CentralSite, chargers } from "./sites.ts";

const MINUTE_MS = 60_000;
const FOLLOW_SECONDS = 5;

function rowsOf(path) {
  const [, ...lines] = readFileSync(path, "utf8").trim().split("\n");
  return lines.map((line) => line.split(","));
}

/** Chargers of 32 A, whose cars want power from arrival to departure and take 5 s to follow. */
export function garageDay(path, total) {
  const stays = rowsOf(path);
  const ids = [...new Set(stays.map((stay) => stay[2]))];
  const changes = stays
    .flatMap(([arrival, departure, id]) => [
      { ms: Date.parse(arrival), index: ids.indexOf(id), max: 32 },
      { ms: Date.parse(departure), index: ids.indexOf(id), max: 0 },
    ])
    .sort((one, other) => one.ms - other.ms);
  const site = new CentralSite(chargers(total, Array(ids.length).fill({ max: 0 })));
  const seconds = { usable: 0, used: 0, fit: 0, on: 0, present: 0 };
  let [cars, mostDrawn, recent, recentlyTold] = [0, 0, [], []];
  /** Device by device, over a few seconds' setpoints. */
  const over = (lists, pick) =>
    lists.every((list) => list === lists[0])
      ? lists[0]
      : ids.map((_, i) => pick(...lists.map((list) => list[i])));
  for (const startMs = changes[0].ms; changes.length > 0; site.wait(1000)) {
    while (changes[0]?.ms <= startMs + site.nowMs) {
      const { index, max } = changes.shift();
      site.setMax(index, max);
      cars += max ? 1 : -1;
    }
    // A setpoint rises only once those that fell have been followed.
    recent = [site.setpoints, ...recent.slice(0, FOLLOW_SECONDS)];
    const told = over(recent, Math.min);
    recentlyTold = [told, ...recentlyTold.slice(0, FOLLOW_SECONDS)];
    mostDrawn = Math.max(mostDrawn, sum(over(recentlyTold, Math.max)));
    seconds.used += sum(told);
    seconds.usable += Math.min(total, 32 * cars);
    seconds.on += told.filter(Boolean).length;
    seconds.fit += Math.min(cars, Math.floor(total / 6));
    seconds.present += cars;
  }
  return {
    usedPart: seconds.used / seconds.usable,
    onPart: seconds.on / seconds.fit,
    stopsPerCarHour: site.stops.length / (seconds.present / 3600),
    mostDrawn,
  };
}

/** Three chargers take what a house leaves of a fuse. A stop is forced by a lower reading, or by a turn. */
export function houseDay(path, fuse) {
  const site = new CentralSite(chargers(fuse, 3));
  let [usable, forcedStops, fitted] = [0, 0, 3];
  for (const [, amps] of rowsOf(path)) {
    const total = Math.max(0, Math.floor(fuse - Number(amps)));
    const fit = Math.min(3, Math.floor(total / 6));
    usable += Math.min(total, 16 * fit) * MINUTE_MS;
    forcedStops += Math.max(0, fitted - fit) + (Math.min(fit, 3 - fit) * MINUTE_MS) / site.site.rotateMs;
    fitted = fit;
    site.setTotal(total).wait(MINUTE_MS);
  }
  return { usedPart: sum(site.given) / usable, stops: site.stops.length, forcedStops };
}
