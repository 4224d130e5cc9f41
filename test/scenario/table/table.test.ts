import { describe, expect, test } from "vitest";
import { load, refusal } from "../support.ts";
import { text, workbook } from "../workbook.ts";

const table = (content, overrides = {}) => load("t.csv", content, { total: "30", ...overrides });

describe("a table without costs", () => {
  test("is version 2, with ids and maxes alone", async () => {
    const { scenario, warnings } = await table("Garage\nName;Max (A)\nleft;16\nright;20,5\nTotal;36,5\n");
    expect(scenario).toMatchObject({ version: 2, unit: "A", withoutCosts: true });
    expect(scenario.agents.map(({ id, min, max }) => [id, min, max])).toEqual([
      ["left", "0", "16"],
      ["right", "0", "20.5"],
    ]);
    expect(warnings).toEqual(["t.csv, row 5: this row of totals is left out."]);
  });

  test.each(["Charge point;Max current (A)", "id;maximum_power"])(
    "may have the titles %s",
    async (titles) => {
      expect((await table(`${titles}\na;32\n`)).scenario.agents).toMatchObject([{ id: "a", max: "32" }]);
    },
  );

  test.each([
    ["Name;Max. Strom (A)\na;32\n", 'Is it "Max. Strom (A)"?'],
    ["id;max;Mindeststrom (A)\na;32;6\n", '"minOn"'],
    ["id;max;priority\na;32;ja\n", "the higher goes first"],
  ])("says what to write in place of %j", async (content, advice) => {
    expect(await refusal(table(content))).toContain(advice);
  });

  test("has a column for each field of version 2", async () => {
    const header =
      "id,max,Priority,Follow (ms),rest_ms,output,output.payload,Demand topic,demand_path,demandFlag";
    const row = 'a,32,2,5000,0,a/set,"{""amps"":{setpoint}}",a/status,vehicle,Yes';
    const { agents } = (await table(`${header}\n${row}\nb,16,,,,,,,,\n`)).scenario;
    expect(agents.map(({ cost: _cost, ...agent }) => agent)).toEqual([
      {
        ...{ id: "a", min: "0", max: "32", priority: 2, followMs: 5000, restMs: 0 },
        output: { topic: "a/set", payload: '{"amps":{setpoint}}' },
        demand: { topic: "a/status", path: "vehicle", flag: true },
      },
      { id: "b", min: "0", max: "16" },
    ]);
  });

  test("has columns for what switches a device, and for its words", async () => {
    const header = "Charger;max;output;output off;output.off.topic;Output resend (ms);demand;demand map";
    const { agents } = (await table(`${header}\na;16;a/amp;1;a/frc;2000;a/car;{"1": false, "2": true}\n`))
      .scenario;
    expect(agents[0]).toMatchObject({
      output: { topic: "a/amp", off: { topic: "a/frc", payload: "1" }, resendMs: 2000 },
      demand: { topic: "a/car", map: { 1: false, 2: true } },
    });
    expect(await refusal(table("id,max,demand,demand map\na,9,t,2=yes\n"))).toContain(
      "row 2: demand.map must be JSON",
    );
  });

  test("says so where a column that it leaves out may have been a cost", async () => {
    expect((await table("id,alpha,max\na,1,32\n")).warnings).toEqual([
      't.csv: these columns are not used: "alpha".',
      "t.csv: no column holds a cost, so the total is shared by priority and weight. The usual titles are id, max, min, minOn, step, priority and weight.",
    ]);
    expect((await table("id,owner,max\na,Flat 1,32\n")).warnings).toHaveLength(1);
  });

  test.each([
    ["id,max\na,32\nAs of May,\n", 'row 3: "As of May" has no number (max).'],
    ["id,b,c,max\na,1,2,32\n", "row 1: a cost needs the columns a, b, c (quadratic)"],
    ["id,Max load\na,32\n", "row 1: name a column max"],
    ["id,max,prio\na,32,1\n", 'Did you mean "priority"?'],
    ["id,max,follow (s)\na,32,5\n", 'Did you mean "followMs"?'],
    ["id,max,priority\na,32,1\nb,32,1.5\n", "row 3: priority must be a whole number"],
    ["id,max,demand\na,32,12\n", "row 2: demand must be an MQTT topic, but is 12."],
    ["id,max,output\na,32,a/set\nb,32,b/#\n", "row 3: output.topic must be one topic"],
    [
      "id,max,output\na,32,a/set\nb,32,a/set\n",
      'row 3: output.topic ("a/set") has the same payload at t.csv, row 2',
    ],
    ["id,max,demand path\na,32,vehicle\n", "row 2: demand.topic is missing."],
  ])("refuses %j", async (content, cause) => {
    expect(await refusal(table(content))).toContain(cause);
  });

  test("cannot be version 1", async () => {
    expect(await refusal(table("id,max\na,32\n", { version: 1 }))).toMatch(/row 2: .*needs version 2/);
  });
});

describe("a table that version 1 reads stays as it was:", () => {
  const WEIGHTED = "id,max,weight,priority\na,32,2,1\nb,32,1,0\n";

  test("its weight is a log cost, and its priority is left out", async () => {
    const { scenario, warnings } = await table(WEIGHTED);
    expect([scenario.version, scenario.agents[0]]).toEqual([
      undefined,
      { id: "a", max: "32", cost: { type: "log", weight: 2, offset: 0 } },
    ]);
    expect(warnings[1]).toContain('To use "priority", add --scenario-version 2.');
  });

  test("unless version 2 is asked for", async () => {
    const { scenario } = await table(WEIGHTED, { version: 2 });
    expect(scenario).toMatchObject({
      withoutCosts: true,
      agents: [{ weight: 2, priority: 1 }, { weight: 1 }],
    });
    expect(await refusal(table("id,weight\na,0\n", { version: 2 }))).toContain(
      "row 2: weight must be above 0",
    );
  });

  test("in which a weight beside an offset is still a cost's", async () => {
    const { agents } = (await table("id,weight,offset,followMs\na,2,1,500\n", { version: 2 })).scenario;
    expect(agents).toEqual([{ id: "a", followMs: 500, cost: { type: "log", weight: 2, offset: 1 } }]);
  });

  test("its header is the row with a cost, and its sheet too", async () => {
    expect((await table("name,max\nid,a\nx,1\n")).scenario.agents).toMatchObject([{ id: "x" }]);
    const sheet = (title, id) =>
      `<row r="1">${text("A1", "id")}${text("B1", title)}</row><row r="2">${text("A2", id)}${text("B2", "1")}</row>`;
    const { scenario } = await load("t.xlsx", workbook(sheet("max", "x"), sheet("a", "y")), { total: "1" });
    expect(scenario.agents).toMatchObject([{ id: "y" }]);
  });
});
