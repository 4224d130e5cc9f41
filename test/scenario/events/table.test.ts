import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load as loadInLibrary, plan, simulate } from "../../../library/index.ts";
import { makePlan } from "../../../plan/make-plan.ts";
import { eventsFormat } from "../../../scenario/events/table.ts";
import { readCsv } from "../../../scenario/formats/csv.ts";
import { loadScenario } from "../../../scenario/load.ts";
import { scratchFile, sumkeep } from "../../support/cli.ts";
import { quadratic, refusal, scratchFolder } from "../support.ts";
import { text, workbook } from "../workbook.ts";

const SITE = {
  unit: "A",
  total: 30,
  agents: ["a", "b"].map((id) => ({ id, cost: quadratic(1, 2), min: 0, max: 32 })),
};
const day = (content, site = SITE, name = "day.csv") =>
  loadScenario(site, { events: scratchFile(name, content) });

/** The seconds at which a table with these times has each of its rows. */
function read(times, title = "time") {
  const rows = times.map((time, at) => `${time};${at}`);
  const { value, warnings } = readCsv(
    [`${title};total`, ...rows].join("\n"),
    "day.csv",
    eventsFormat(new Map()),
  );
  const seconds = value.events
    .toSorted((one, other) => one.total - other.total)
    .map(({ atMs }) => atMs / 1000);
  return { seconds, warnings };
}

const HOUR = 3600;
const hours = (...values) => values.map((value) => value * HOUR);

describe("times", () => {
  test.each([
    [
      ["08:00", "8:30", "08:30:15", "08:30:15,25"],
      [0, 1800, 1815, 1815.25],
    ],
    [["12:30 AM", "11 am", "12:00 p.m.", "1:30\u202fPM"], hours(0, 10.5, 11.5, 13)],
    [["8h30", "9 Uhr", "09.30 Uhr", "10:00 h"], hours(0, 0.5, 1, 1.5)],
    [["08.30", "10.00"], hours(0, 1.5)],
    [["0830", "1000"], hours(0, 1.5)],
    [["12:00", "08:00", "17:00", "09:00"], hours(4, 0, 9, 1)],
    [["17:00", "12:00", "08:00"], hours(9, 4, 0)],
    [["01:00", "23:00"], hours(0, 22)],
    [["25:30", "23:00", "06:00"], hours(19.5, 17, 0)],
    [["22:00", "24:00"], hours(0, 2)],
    [["08:00Z", "10:00+01:00"], hours(0, 1)],
    [
      ["90", "0", "0,5"],
      [90, 0, 0.5],
    ],
    [
      ["0", "0.25", "0.5"],
      [0, 0.25, 0.5],
    ],
    [
      ["0", "90 s", "2min", "1.5 h"],
      [0, 90, 120, 5400],
    ],
    [
      ["1700000000", "1700000060"],
      [0, 60],
    ],
    [
      ["1700000000000", "1700000000250"],
      [0, 0.25],
    ],
    [["2024-02-28 23:00", "2024/3/1 1:00", "20240229T000000", "2024-02-29"], hours(0, 26, 1, 1)],
    [["2019-11-03 01:30:00-07:00", "2019-11-03T01:30-0800", "2019-11-03T10:00:00.000Z"], hours(0, 1, 1.5)],
    [["31.03.2024 01:30 CET", "31.3.24, 03:30 CEST"], hours(0, 1)],
    [["01.02.2024 23:00", "02.02.2024 01:00"], hours(0, 2)],
    [["12/02/2024 23:00", "13/02/2024 01:00"], hours(0, 2)],
    [["2/12/24 11:00 PM", "2/13/24 1:00 AM"], hours(0, 2)],
    [["01/02/2024 08:00", "01/02/2024 09:00"], hours(0, 1)],
    [
      ["Fri, 3 May 2019 08:00 GMT", "May 4th, 2019 at 8:00 AM UTC", "05-May-19 08:00 UTC+2"],
      hours(0, 24, 46),
    ],
  ])("%j", (times, seconds) => {
    expect(read(times)).toEqual({ seconds, warnings: [] });
  });

  test.each([
    ["atMs", 0.002],
    ["Time (ms)", 0.002],
    ["time_s", 2],
    ["Time [min]", 120],
    ["minutes", 120],
    ["time in hours", 2 * HOUR],
    ["time (days)", 48 * HOUR],
  ])("are in the unit of the title %j", (title, second) => {
    expect(read(["1", "3"], title).seconds).toEqual([0, second]);
  });

  test.each([
    [
      ["22:00", "23:30", "00:30", "06:00"],
      hours(0, 1.5, 2.5, 8),
      'row 4: the time "00:30" is taken to be on the next',
    ],
    [["06:00", "02:00", "00:30", "23:30", "22:00"], hours(8, 4, 2.5, 1.5, 0), 'row 4: the time "00:30"'],
    [["00:30", "23:00", "01:00", "23:30"], hours(1.5, 0, 2, 0.5), 'row 2: the time "00:30"'],
    [["00:00", "09:00", "18:00", "00:00", "09:00"], hours(0, 9, 18, 24, 33), 'row 5: the time "00:00"'],
    [["0.333333333", "0.354166667"], hours(0, 0.5), "is read as a spreadsheet's time"],
    [["45365,95833", "45366,25"], hours(0, 7), "is read as a spreadsheet's time"],
  ])("%j are read with a warning", (times, seconds, warning) => {
    expect(read(times)).toEqual({ seconds, warnings: [expect.stringContaining(warning)] });
  });

  test.each([
    [
      ["01/02/2024 23:00", "02/02/2024 01:00"],
      /row 2: the time "01\/02\/2024 23:00" could have its day or its month.*year first/,
    ],
    [
      ["13/02/2024", "02/14/2024"],
      /row 3: the time "02\/14\/2024" has its month first, and "13\/02\/2024" in row 2/,
    ],
    [
      ["18:00", "19:00", "07:00"],
      /row 4: the time "07:00" could be early on the first day, or on the next. Add dates/,
    ],
    [["22:00", "06:00", "23:00", "05:00"], /row 5: the time "05:00" could be early/],
    [["0.25", "0.5"], /row 2: the time "0.25" could be seconds, or a spreadsheet's.*"time \(days\)"/],
    [["0", "1.500"], /row 3: time \("1.500"\) could be 1500 or 1.500/],
    [["2024-02-13 08:00", "09:00"], /row 3: the time "09:00" has no date/],
    [["2024-02-13 08:00Z", "2024-02-13 09:00"], /row 3: .* has no time zone/],
    [["08:00", "90"], /row 3: the time "90" is a number, and "08:00" in row 2 is not/],
    [["5 min", "7"], /row 3: the time "7" has no unit/],
    [["0", "1e300"], /row 3: .* is too large/],
    [["08:00", ""], /row 3: the time is empty/],
    ...["2023-02-29", "08:60", "13:00 PM", "2024-02-13 25:00", "08:00 XYZ", "noon"].map((time) => [
      [time],
      /row 2: .* cannot be read/,
    ]),
  ])("%j are refused", (times, message) => {
    expect(() => read(times)).toThrow(message);
  });

  test("are read back as Intl writes them, in any order", () => {
    const styles = [
      ...["en-US", "en-GB", "de-DE", "fr-FR", "nl-NL", "sv-SE", "ja-JP", "da-DK", "es-ES"].map((locale) => [
        locale,
        "short",
      ]),
      ...["en-US", "en-GB"].flatMap((locale) => ["medium", "full"].map((style) => [locale, style])),
    ].map(
      ([locale, dateStyle]) =>
        new Intl.DateTimeFormat(locale, { dateStyle, timeStyle: "medium", timeZone: "UTC" }),
    );
    const later = fc.array(fc.nat(300 * 24 * HOUR), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(fc.constantFrom(...styles), later, (style, offsets) => {
        // The 13th tells the day from the month.
        const seconds = [...offsets, 0];
        expect(
          read(seconds.map((second) => style.format(Date.UTC(2023, 9, 13) + 1000 * second))).seconds,
        ).toEqual(seconds);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  test("may have their dates in a column of their own", async () => {
    const { events } = (await day("Date,Time,total\n2024-02-13,23:00,20\n2024-02-14,01:00,10\n")).scenario;
    expect(events.map(({ atMs }) => atMs / 1000)).toEqual(hours(0, 2));
  });

  test("that fall where the agent changes are of one day", async () => {
    const { events } = (await day("time,agent,max\n08:00,a,9\n14:00,a,8\n20:00,a,0\n07:00,b,9\n15:00,b,0\n"))
      .scenario;
    expect(events.map(({ atMs }) => atMs / 1000)).toEqual(hours(0, 1, 7, 8, 13));
  });

  test.each([
    [1, [1 / 3, 0.354166666666667, 1.25], hours(0, 0.5, 22)],
    [2, [45365.9583333333, 45366], hours(0, 1)],
  ])("in a workbook's style %i", async (style, days, seconds) => {
    const rows = days.map(
      (value, at) =>
        `<row r="${at + 2}"><c r="A${at + 2}" s="${style}"><v>${value}</v></c>${text(`B${at + 2}`, "9")}</row>`,
    );
    const sheet = `<row r="1">${text("A1", "time")}${text("B1", "total")}</row>${rows.join("")}`;
    const { scenario, warnings } = await day(workbook(sheet), SITE, "day.xlsx");
    expect([scenario.events.map(({ atMs }) => atMs / 1000), warnings]).toEqual([seconds, []]);
  });
});

describe("rows", () => {
  test("give any field of an event, and come after the scenario's own", async () => {
    const own = { atMs: 1000, agent: "b", cost: quadratic(3, 4) };
    const content =
      "Monday\ntime;ID;Max (A);total;action;b;note\n9;a;;;Leave;;gone\n0;a;7,5;20;;;\n5;b;;;;-1;\n6;b;;;;;\n";
    const { scenario, warnings } = await day(content, { ...SITE, events: [own] });
    expect(scenario.events).toEqual([
      own,
      { atMs: 0, total: "20" },
      { atMs: 0, agent: "a", max: "7.5" },
      { atMs: 5000, agent: "b", cost: quadratic(3, -1) },
      { atMs: 9000, agent: "a", action: "leave" },
    ]);
    expect(warnings).toEqual([
      expect.stringContaining('not used: "note"'),
      expect.stringContaining("change nothing: 6."),
    ]);
  });

  test("of one time keep their order, also with the newest first", async () => {
    for (const rows of ["0,1\n5,2\n5,3", "5,3\n5,2\n0,1"])
      expect((await day(`time,total\n${rows}`)).scenario.events.map(({ total }) => total)).toEqual([
        "1",
        "2",
        "3",
      ]);
  });

  test.each([
    ["hour of day,total\n8,20\n", "row 1: no column is named time."],
    ["time,amps\n0,20\n", "row 1: no column says what changes."],
    ["time,total\n0,\n", 'no row changes anything. Fill in "total".'],
    ["time,agent,min,max load\n0,a,1,9\n", 'Did you mean "max"?'],
    ["time,total (kW)\n0,20\n", 'its amounts are in "kW", and those of scenario in "A".'],
    [
      "time,agent,action\n5,a,leave\n0,a,go\n",
      "day.csv, row 3: events[0].action must be join, leave or release",
    ],
    ["time,agent,workload\n0,a,3\n", 'day.csv, row 2: unknown field "workload".'],
    ['{"events": []}', "--events takes a table"],
  ])("%j is refused", async (content, cause) => {
    expect(await refusal(day(content, SITE, content[0] === "{" ? "day.json" : "day.csv"))).toContain(cause);
  });

  test("are named in the planner's errors", async () => {
    const loaded = await day("time,agent,max\n9,c,5\n0,a,5\n", { ...SITE, events: [{ atMs: 1, total: 9 }] });
    expect(() => makePlan(loaded)).toThrow('day.csv, row 2: no agent has the id "c".');
    expect(loaded.locate(["events", 0, "total"])).toBe("scenario.events[0].total");
  });
});

describe("a column for each agent", () => {
  test("gives a server's workload and any other's max, where it changes", async () => {
    const server = { id: "a", cost: { type: "cpu", capacity: 2, workload: 1, occupied: 3 } };
    const site = { ...SITE, agents: [server, SITE.agents[1]] };
    const content = "time;a (%);B;total;c\n00:10;7,5;9;;1\n00:00;5;9;20;1\n00:20;;8;20;1\n";
    const { scenario, warnings } = await day(content, site);
    expect(scenario.events).toEqual([
      { atMs: 0, total: "20" },
      { atMs: 0, agent: "a", cost: { ...server.cost, workload: 5 } },
      { atMs: 0, agent: "b", max: "9" },
      { atMs: 600_000, agent: "a", cost: { ...server.cost, workload: 7.5 } },
      { atMs: 1_200_000, agent: "b", max: "8" },
    ]);
    expect(warnings).toEqual([expect.stringContaining('not used: "c"')]);
  });

  test("never takes a device past its own limits", async () => {
    const site = { ...SITE, agents: SITE.agents.map((agent) => ({ ...agent, min: 6 })) };
    const { events } = (await day("time,a,b\n0,40,4\n", site)).scenario;
    expect(events.map(({ max }) => max)).toEqual(["32", "6"]);
  });

  test("is refused twice over", async () => {
    expect(await refusal(day("time,a,a (A)\n0,1,2\n"))).toContain('both give the max of "a"');
  });
});

describe("stays", () => {
  const changesOf = ({ scenario }) =>
    scenario.events.map(({ atMs, agent, max }) => `${atMs / 3.6e6} ${agent} ${max}`);

  test("want their max from arrival to departure, also overnight, back to back, or with no end", async () => {
    const loaded = await day("Plug in,Plug out,id,max\n18:00,07:00,a,\n08:00,18:00,a,16\n09:00,,b,\n");
    expect(changesOf(loaded)).toEqual(["0 a 16", "0 b 0", "1 b 32", "10 a 0", "10 a 32", "23 a 0"]);
    expect(loaded.warnings).toEqual([
      expect.stringContaining('row 2: the time "07:00" is taken to be on the next'),
    ]);
  });

  test("leave a device that has none idle, and say so", async () => {
    const loaded = await day("Arrived,Departed,Charger\n08:00,09:00,a\n");
    expect(changesOf(loaded)).toEqual(["0 b 0", "0 a 32", "1 a 0"]);
    expect(loaded.warnings).toEqual([expect.stringContaining('have no stay, and are idle throughout: "b".')]);
  });

  test.each([
    ["arrival,agent\n08:00,a\n", "row 1: a table of stays has arrival, departure and agent"],
    ["arrival,departure,agent\n0,9,a\n8,12,a\n", 'row 3: "a" is still taken by the stay in row 2'],
    ["arrival,departure,agent\n9,8,a\n", "row 2: the departure comes before the arrival"],
    ["arrival,departure,agent\n8,9,\n", "row 2: the agent is empty"],
    ["arrival,departure,agent\n8,9,z\n", 'row 2: no agent has the id "z"'],
    ["arrival,departure,agent\n8,9,c\n", 'row 2: "c" has no max above 0'],
  ])("%j is refused", async (content, cause) => {
    const agents = [...SITE.agents, { id: "c", cost: quadratic(1) }];
    expect(await refusal(day(content, { ...SITE, agents }))).toContain(cause);
  });
});

test("the command and the library run a day, and upgrade writes it down", async () => {
  const folder = scratchFolder();
  const [site, events, out] = ["site.csv", "day.csv", "site.yaml"].map((name) => join(folder, name));
  writeFileSync(site, "id,max\na,32\nb,32\n");
  writeFileSync(events, "time,agent,max\n08:00:30,a,10\n08:00:00,a,20\n");
  const flags = ["--total", "30", "--events", events, "--epsilon", "0.1%"];
  const result = JSON.parse(sumkeep(["run", site, ...flags, "--json"]).stdout);
  expect(result.agents.map(({ setpoint }) => Math.round(setpoint))).toEqual([10, 20]);
  expect(simulate(plan(await loadInLibrary(site, { total: 30, events, epsilon: "0.1%" })))).toEqual(result);
  expect(sumkeep(["upgrade", site, ...flags, "--out", out]).status).toBe(0);
  expect(simulate(plan(await loadInLibrary(out)))).toEqual(result);
  expect(sumkeep(["run", site, ...flags, "--trace", events]).status).toBe(2);
  expect(readFileSync(events, "utf8")).toContain("08:00:30");
});
