/** Real days through whole agents on a simulated clock, against a controller that knows everything and acts at once. */
import { readFileSync } from "node:fs";
import { runClocked } from "../../../sim/clocked/run.ts";
import { Fleet } from "../../../sim/clocked/v2/fleet.ts";
import { planOf } from "./fleets.ts";
import { chargers } from "./sites.ts";

const [MINUTE_MS, HOUR_MS] = [60_000, 3_600_000];

function rowsOf(path) {
  const [, ...lines] = readFileSync(path, "utf8").trim().split("\n");
  return lines.map((line) => line.split(","));
}

/** Runs a scenario to `endMs` at least, and keeps every setpoint as [ms, index, amps]. */
export function play(scenario, endMs = 0, options = {}) {
  const fleet = new Fleet(planOf(scenario), { reportMs: 250, ...options });
  const { unit } = fleet.plan.scale;
  const told = [];
  const records = scenario.agents.map(() => 0);
  fleet.watchers.push({
    onSetpoint: (index, units) => told.push([fleet.clock.nowMs, index, units * unit]),
    // Each record goes to two slots.
    onRecord: (index) => {
      records[index] += 0.5;
    },
  });
  fleet.disturbances++;
  fleet.clock.at(endMs, () => fleet.disturbances--);
  const result = runClocked(fleet, {});
  const ampsAt = (ms) => {
    const amps = scenario.agents.map(() => 0);
    for (const [atMs, index, value] of told) if (atMs <= ms) amps[index] = value;
    return amps;
  };
  /** Each time that a device which was on was told 0, as [ms, index]. */
  const last = [];
  const stops = told.flatMap(([ms, index, amps]) => {
    const wasOn = last[index] > 0;
    last[index] = amps;
    return wasOn && !amps ? [[ms, index]] : [];
  });
  return { fleet, result, told, stops, records, ampsAt };
}

/** The integral of a figure of some values, each of which changes as [ms, index, value], from `fromMs` to `toMs`. */
export function integral(changes, fromMs, toMs, figureOf) {
  const values = [];
  let [area, atMs] = [0, fromMs];
  for (const [ms, index, value] of [...changes.filter(([ms]) => ms < toMs), [toMs, 0, 0]]) {
    if (ms > atMs) [area, atMs] = [area + (ms - atMs) * figureOf(values), ms];
    values[index] = value;
  }
  return area;
}

export const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
const countOf = (values) => values.filter(Boolean).length;

/** Chargers of 32 A, whose cars want power from arrival to departure and take 5 s to follow. */
export function garageDay(path, total, lastingMs = Infinity) {
  const stays = rowsOf(path);
  const ids = [...new Set(stays.map((stay) => stay[2]))];
  const startMs = Math.min(...stays.map(([arrival]) => Date.parse(arrival))) - MINUTE_MS;
  const wants = stays
    .flatMap(([arrival, departure, id]) => [
      [Date.parse(arrival) - startMs, ids.indexOf(id), 32],
      [Date.parse(departure) - startMs, ids.indexOf(id), 0],
    ])
    .filter(([ms]) => ms < lastingMs)
    .sort(([one], [other]) => one - other);
  const endMs = wants.at(-1)[0];
  const events = wants.map(([atMs, index, max]) => ({ atMs, agent: `c${index}`, max, direct: true }));
  const { result, told, stops, records } = play(
    chargers(total, Array(ids.length).fill({ max: 0, followMs: 5000 }), { events }),
  );
  const over = (changes, figureOf) => integral(changes, 0, endMs, figureOf);
  const unasked = stops.filter(([ms, index]) => !wants.some(([atMs, i]) => i === index && atMs === ms));
  return {
    failures: result.failures,
    usedPart: over(told, sumOf) / over(wants, (maxes) => Math.min(total, sumOf(maxes))),
    onPart: over(told, countOf) / over(wants, (maxes) => Math.min(countOf(maxes), Math.floor(total / 6))),
    stopsPerCarHour: unasked.length / (over(wants, countOf) / HOUR_MS),
    mostRecords: Math.max(...records),
  };
}

/** What the house draws in each minute of its day. */
export function houseAmps(path) {
  return rowsOf(path).map(([, amps]) => Number(amps));
}

/** Three chargers take what a house leaves of a fuse. A stop is forced by a lower reading, or by a turn. */
export function houseDay(path, fuse, { faults = [], followMs = 0 } = {}) {
  const totals = houseAmps(path).map((amps) => Math.max(0, Math.round(10 * (fuse - amps)) / 10));
  const events = totals.map((total, minute) => ({ atMs: minute * MINUTE_MS, total }));
  const scenario = chargers(fuse, Array(3).fill({ followMs }), {
    meter: { topic: "mains" },
    events: [...events, ...faults],
  });
  const endMs = totals.length * MINUTE_MS;
  const { fleet, result, told, stops, records } = play(scenario, endMs);
  let [usable, forcedStops, fitted] = [0, 0, 0];
  for (const total of totals.map(Math.floor)) {
    const fit = Math.min(3, Math.floor(total / 6));
    usable += Math.min(total, 16 * fit) * MINUTE_MS;
    forcedStops +=
      Math.max(0, fitted - fit) + (Math.min(fit, 3 - fit) * MINUTE_MS) / fleet.plan.site.rotateMs;
    fitted = fit;
  }
  // Judged by the readings alone: the sum at every second, against the highest total of the last 2 s.
  let [secondsOver, next] = [0, 0];
  const amps = [0, 0, 0];
  for (let ms = 0; ms < endMs; ms += 1000) {
    for (; told[next]?.[0] <= ms; next++) amps[told[next][1]] = told[next][2];
    const minutes = [ms, Math.max(0, ms - 2000 + 1)].map((at) => Math.floor(at / MINUTE_MS));
    if (sumOf(amps) > Math.max(...minutes.map((minute) => totals[minute]))) secondsOver++;
  }
  return {
    failures: result.failures,
    usedPart: integral(told, 0, endMs, sumOf) / usable,
    stops: stops.length,
    forcedStops,
    secondsOver,
    mostRecords: Math.max(...records),
  };
}

/**
 * Three cars behind a mains meter that sees them too. They reach a new setpoint after `followMs`. The scenario's meter
 * is the fuse less the mains, and with `withOwnDraw` plus what the cars measure of themselves, `lagMs` late.
 */
export function behindMains(fuse, houseAt, lastingMs, { withOwnDraw, followMs = 5000, lagMs = 0, reactMs }) {
  const meter = {
    topic: "mains",
    scale: -1,
    offset: fuse,
    reactMs,
    ...(withOwnDraw && { add: [{ topic: "cars" }] }),
  };
  const fleet = new Fleet(planOf(chargers(fuse, Array(3).fill({ followMs }), { meter })), {
    reportMs: 250,
    read,
  });
  const { clock } = fleet;
  const [told, drawn] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  const day = { stops: 0, seconds: 0, secondsOver: 0, worstOver: 0, usedAmpSeconds: 0, usableAmpSeconds: 0 };
  let measured = 0;
  function read() {
    const [house, cars] = [houseAt(clock.nowMs), sumOf(drawn)];
    const mains = Math.round(10 * (house + cars)) / 10;
    const left = Math.floor(fuse - house);
    if (!lagMs) measured = cars;
    day.seconds++;
    day.secondsOver += Number(cars > 0 && mains > fuse);
    day.worstOver = Math.max(day.worstOver, cars > 0 ? mains - fuse : 0);
    day.usedAmpSeconds += cars;
    day.usableAmpSeconds += left < 6 ? 0 : Math.min(left, 16 * Math.min(3, Math.floor(left / 6)));
    const tenths = Math.round(10 * (fuse - mains + (withOwnDraw ? measured : 0)));
    const totalUnits = Math.max(0, Math.min(fuse, Math.floor(tenths / 10)));
    return { payloads: [String(mains), ...(withOwnDraw ? [String(measured)] : [])], totalUnits };
  }
  fleet.watchers.push({
    onSetpoint(index, amps) {
      day.stops += Number(told[index] > 0 && !amps);
      told[index] = amps;
      clock.after(followMs, () => {
        drawn[index] = amps;
        const cars = sumOf(drawn);
        clock.after(lagMs, () => {
          measured = cars;
        });
      });
    },
  });
  fleet.boot();
  fleet.runFor(lastingMs);
  return { ...day, usedPart: day.usedAmpSeconds / day.usableAmpSeconds, breaches: fleet.breaches };
}
