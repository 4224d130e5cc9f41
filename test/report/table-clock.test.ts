import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scaleOf } from "../../report/plots/axis.ts";
import { timeAxis, timeUnitAt } from "../../report/plots/time-axis.ts";
import { momentText, withNotesOn } from "../../report/table-clock.ts";
import { loadScenario } from "../../scenario/load.ts";
import { scratchFile, sumkeep } from "../support/cli.ts";

const SITE = { version: 2, unit: "A", total: 30, agents: ["a", "b"].map((id) => ({ id, min: 6, max: 16 })) };

const tableOf = (times) =>
  scratchFile("day.csv", ["time;total", ...times.map((time, at) => `${time};${20 + at}`)].join("\n"));

async function read(times) {
  const { scenario, clock } = await loadScenario(SITE, { events: tableOf(times) });
  return { clock, timesMs: scenario.events.map(({ atMs }) => atMs) };
}

test.for([
  ["times of day", ["8:30 PM", "7:15 PM"], ["19:15", "20:30"]],
  ["a night", ["22:00", "23:30", "01:00"], ["22:00", "23:30", "01:00 on day 2"]],
  ["hours past 24", ["23:00", "25:30"], ["23:00", "01:30 on day 2"]],
  ["a zone", ["00:30+02:00", "01:30+02:00"], ["00:30", "01:30"]],
  ["dates", ["13.2.24 8:30", "14.2.24 9:00"], ["2024-02-13 08:30", "2024-02-14 09:00"]],
  ["the month first", ["02/01/2024 8:30", "02/13/2024 9:00"], ["2024-02-01 08:30", "2024-02-13 09:00"]],
  ["a day that could be the month", ["01/02/2024 8:30", "01/02/2024 9:00"], ["08:30", "09:00"]],
  ["a date before 1970", ["1969-12-31 23:30", "1970-01-01 00:30"], ["1969-12-31 23:30", "1970-01-01 00:30"]],
  [
    "the end of summer time",
    ["2024-10-27 02:15+01:00", "2024-10-27 02:30+02:00"],
    ["2024-10-27 02:30", "2024-10-27 02:15"],
  ],
])("each row of a table with %s is shown at its own time", async ([, times, shown]) => {
  const { clock, timesMs } = await read(times);
  expect(timesMs.map((ms) => momentText(clock, ms, 60_000))).toEqual(shown);
});

test("a table of numbers has no clock", async () => {
  expect((await read(["60", "90"])).clock).toBeUndefined();
});

test.for([
  [["07:10", "09:50"], "07:30, 08:00, 08:30, 09:00, 09:30"],
  [["07:00:05", "07:00:50"], "07:00:10, 07:00:20, 07:00:30, 07:00:40, 07:00:50"],
  [["21:00", "23:00", "05:00"], "22:00, 00:00, 02:00, 04:00"],
  [["07:00", "55:00"], "12:00, day 2, 12:00, day 3"],
  [["2024-02-29 20:00", "2024-03-01 07:00"], "20:00, 22:00, 1 Mar, 02:00, 04:00, 06:00"],
  [["2024-02-27", "2024-03-02"], "27 Feb, 28 Feb, 29 Feb, 1 Mar, 2 Mar"],
  [
    ["2024-03-31 01:00+01:00", "2024-03-31 03:00+02:00", "2024-03-31 05:00+02:00"],
    "01:00, 03:00, 04:00, 05:00",
  ],
])("an axis over %j has its ticks at round times", async ([times, labels]) => {
  const { clock, timesMs } = await read(times);
  const unit = timeUnitAt(timesMs.at(-1));
  const { ticks } = scaleOf(timeAxis(unit, clock), [timesMs.at(-1) / unit.ms], 0);
  expect(ticks.map(({ label }) => label).join(", ")).toBe(labels);
});

test("a tick stands where its time falls in the run", async () => {
  const { clock } = await read(["07:10", "09:50"]);
  const { ticks, place } = scaleOf(timeAxis({ name: "min", ms: 60_000 }, clock), [160], 0);
  expect(place(ticks.find(({ label }) => label === "08:30").value)).toBeCloseTo(0.5, 9);
});

test("a failure keeps its milliseconds, and a user's words stay as they are", async () => {
  const { clock } = await read(["07:30", "08:00"]);
  const noted = {
    failures: ["At 61005 ms: Over.", "4 bits: At 2000 ms: Over."],
    warnings: ['day.csv: the column "At 5 ms, x" is not used.'],
  };
  expect(withNotesOn(clock, noted)).toEqual({
    failures: ["At 07:31:01.005: Over.", "4 bits: At 07:30:02: Over."],
    warnings: noted.warnings,
  });
});

describe("the command", () => {
  const pageOf = (path) => readFileSync(path, "utf8").replace(/<[^>]*>/g, "|");

  function run(times) {
    // The second total is below the mins, and is refused.
    const events = scratchFile("day.csv", `time,total\n${times[0]},25\n${times[1]},5\n${times[2]},20\n`);
    const line = ["run", scratchFile("site.json", SITE), "--events", events];
    const path = scratchFile("report.html", "");
    const { stdout } = sumkeep([...line, "--report", path]);
    return { text: stdout, page: pageOf(path), json: JSON.parse(sumkeep([...line, "--json"]).stdout) };
  }

  test("run gives a table's clock in its text and its page, and the same JSON as for seconds", () => {
    const [clocked, counted] = [run(["07:30", "07:50", "08:15"]), run([0, 1200, 2700])];
    for (const shown of [clocked.text, clocked.page]) {
      expect(shown).toContain("from 07:30 until all was at rest at 08:15");
      expect(shown).toMatch(/At 07:50, .*the total becomes 5/);
    }
    expect(clocked.page).toMatch(/the total becomes 20\|+08:15/);
    expect(clocked.page).toContain("|08:00|");
    expect(clocked.page).not.toMatch(/time \(|from the start/);

    expect(counted.text).toContain("At 1200000 ms");
    expect(counted.page).toMatch(/time \(min\)[\s\S]*from the start/);
    expect(clocked.json).toEqual(counted.json);
  });

  test("track gives it too", () => {
    const path = scratchFile("report.html", "");
    const line = "track --events examples/workloads.csv --total 200 --bits 4 --report".split(" ");
    expect(sumkeep([...line, path]).stdout).toContain("in 60 min, from 08:00 to 09:00.");
    expect(pageOf(path)).toMatch(/from 08:00 to 09:00[\s\S]*\|08:30\|[\s\S]*time of day/);
  });
});
