import { expect, test } from "vitest";
import { readMatpower } from "../../../scenario/formats/matpower.ts";
import { loadScenario } from "../../../scenario/load.ts";
import { sharedFile } from "../../support/shared.ts";
import { load, quadratic, refusal } from "../support.ts";

const CASE = `function mpc = three
mpc.version = '2';
mpc.bus = [
  1 3 0.1 0;
  2 1 0.2 0;
];
mpc.gen = [
  1 0 0 0 0 1 100 1 80 -20;
  1 0 0 0 0 1 100 0 50 0;
  2 0 0 0 0 1 100 1 60.5 10;
];
mpc.gencost = [
  2 0 0 3 0.02 2 5;
  2 0 0 3 9 9 9;
  2 0 0 2 7 1 0;
];
`;
const withLastCost = (row) => CASE.replace("2 0 0 2 7 1 0", row);

test.each([
  ["the plain form", CASE],
  ["commas", CASE.replace(/(?<=\d) (?=[-\d])/g, ", ")],
  ["tabs and CRLF", CASE.replaceAll(" ", "\t").replaceAll("\n", "\r\n")],
  ["rows without semicolons", CASE.replace(/(?<=\d);/g, "")],
  ["matrices on one line", CASE.replace(/\n(?= |\])/g, " ")],
  ["comments", CASE.replace("-20;", "-20; % it's ]; 1 2\n% 3 0 0 0 0 1 100 1 9 0;")],
  ["a block comment", `${CASE}%{\nmpc.gen = [ 1 ];\n%}\n`],
  ["a comment in another code page", Buffer.from(`% \x81\xb5\xb6\xb7\n${CASE}`, "latin1")],
  ["a continued row", CASE.replace("80 -20", "80 ... the min\n -20")],
  ["exponents", CASE.replace("60.5", "6.05E+1").replace("0.02", "2d-2")],
  ["reactive cost rows", withLastCost(`2 0 0 2 7 1 0;${"\n2 0 0 3 8 8 8;".repeat(3)}`)],
  ["a leading zero coefficient", withLastCost("2 0 0 4 0 0 7 1")],
  [
    "other fields",
    `${CASE}mpc.bus_name = {\n'50% ; mpc.gen = [';\n};\nmpc.genfuel = {'ng'};\nmpc.branch(:, 3) = 0;`,
  ],
  ["another name for the struct", CASE.replaceAll("mpc", "grid")],
])("reads %s", async (_form, content) => {
  expect((await load("c.m", content)).scenario).toEqual({
    unit: "MW",
    total: "0.3",
    agents: [
      { id: "g1", cost: quadratic(0.02, 2, 5), min: "-20", max: "80" },
      { id: "g3", cost: quadratic(0, 7, 1), min: "10", max: "60.5" },
    ],
  });
});

test.each([
  ["2 0 0 1 4 0 0", quadratic(0, 0, 4)],
  ["2 0 0 4 4 3 2 1", { type: "polynomial", coefficients: [1, 2, 3, 4] }],
  [
    "1 0 0 2 10 100 60 700 0 0",
    {
      type: "piecewise",
      points: [
        [10, 100],
        [60, 700],
      ],
    },
  ],
])("reads the cost row %s", (row, cost) => {
  expect(readMatpower(withLastCost(row), "c.m").value.agents[1].cost).toEqual(cost);
});

test("takes Inf as no limit", async () => {
  const { scenario } = await load("c.m", CASE.replace("80 -20", "Inf -Inf"));
  expect(scenario.agents[0]).toEqual({ id: "g1", cost: quadratic(0.02, 2, 5) });
});

test("warns that an isolated bus's demand is counted", async () => {
  const { scenario, warnings } = await load("c.m", CASE.replace("2 1 0.2", "2 4 0.2"));
  expect([scenario.total, warnings]).toEqual(["0.3", [expect.stringContaining("mpc.bus row 2 (line 5)")]]);
});

test("locates a field by its matrix, row and line", async () => {
  const { locate } = await load("c.m", CASE);
  expect(locate(["agents", 1, "min"])).toBe("c.m, mpc.gen row 3 (line 10)");
  expect(locate(["agents", 1, "cost", "a"])).toBe("c.m, mpc.gencost row 3 (line 15)");
  expect(locate(["total"])).toBe("c.m, the demand in mpc.bus");
});

test.each([
  ["line 17: the case is computed by code", `${CASE}mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;`],
  ["line 17: the case is computed by code", `${CASE}mpc.gen(mpc.gen(:, 1) == 2, 8) = 0;`],
  ["line 17: the case is computed by code", `${CASE}if big, mpc.gen(1, 9) = 5; end`],
  ["line 17: the case is computed by code", `${CASE}if big mpc.gen(1, 9) = 5; end`],
  ["line 17: the case is computed by code", `${CASE}mpc = scale_load(2, mpc);`],
  ["line 17: the case is computed by code", `${CASE}[mpc.bus, mpc.gen] = scale_load(2, mpc.bus, mpc.gen);`],
  ["line 6: the case is computed by code", CASE.replace("];", "] / 1000;")],
  ["line 8: the case is computed by code", CASE.replace("80 -20", "80 - 20")],
  ['column 9 must be a number such as 12.5, but is "160/2"', CASE.replace("80", "160/2")],
  ["mpc.gen row 3 (line 10): this row has 9 columns, but the first has 10", CASE.replace("60.5 10", "60.5")],
  ["mpc.gencost has 2 rows for 3 generators", withLastCost("")],
  ["column 4 announces 3 coefficients, but 2 numbers follow", withLastCost("2 0 0 3 7 1")],
  ["column 4 announces 2 coefficients, but 3 numbers follow", withLastCost("2 0 0 2 7 1 4")],
  ["the cost model is 3", withLastCost("3 0 0 2 7 1 0")],
  ["has no mpc.gencost rows", CASE.replace("gencost", "areas")],
  ["line 12: mpc.gencost has no closing ]", CASE.slice(0, -4)],
  ["no generator is in service", CASE.replaceAll("100 1", "100 0")],
])("refuses (%#): %s", async (cause, content) => {
  expect(await refusal(load("c.m", content))).toContain(cause);
});

test.for([
  ["30_as", 6, 0, 283.4],
  ["14_ieee", 5, 5, 259],
  ["24_ieee_rts", 33, 11, 2850],
  ["73_ieee_rts", 99, 33, 8550],
  ["500_goc", 171, 111, 17772.921],
])("reads PGLib's case %s", async ([name, agents, linear, total], context) => {
  const { scenario } = await loadScenario(sharedFile(context, `data/pglib/pglib_opf_case${name}.m`));
  expect(scenario.agents).toHaveLength(agents);
  expect(scenario.agents.filter(({ cost }) => cost.a === 0)).toHaveLength(linear);
  expect(Number(scenario.total)).toBeCloseTo(total, 3);
});
