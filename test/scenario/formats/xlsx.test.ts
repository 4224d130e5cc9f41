import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load, quadratic, refusal } from "../support.ts";
import { text, workbook, zip } from "../workbook.ts";

const SAVED = readFileSync(new URL("../../fixtures/chargers.xlsx", import.meta.url));
const table = (bytes) => load("t.xlsx", bytes, { total: "90" });

const sheetWith = (max) =>
  `<row r="1">${text("A1", "id")}${text("B1", "a")}${text("C1", "max")}</row>` +
  `<row r="2">${text("A2", "x")}<c r="B2"><v>1</v></c>${max}</row>`;

test("finds the table among notes, a chart, a title, formulas and a totals row", async () => {
  const { scenario, locate, warnings } = await table(SAVED);
  expect(scenario).toEqual({
    unit: "A",
    total: "90",
    agents: [
      { id: "007", cost: quadratic(0.5, -40), min: "6", max: "32" },
      { id: "Süd", cost: quadratic(1.25, -38.5), min: "0.3", max: "16.5" },
      { id: "12", cost: quadratic(2e-6), min: "0", max: "1250.125" },
    ],
  });
  expect(locate(["agents", 2, "max"])).toBe('t.xlsx, sheet "Chargers", row 8');
  expect(warnings).toEqual(['t.xlsx, sheet "Chargers", row 9: this row of totals is left out.']);
});

test.each([
  ['<c r="C2"><v>0.30000000000000004</v></c>', "0.3"],
  ['<c r="C2"><v>1.125</v></c>', "1.125"],
  ['<c r="C2" t="str"><f>""</f><v></v></c>', undefined],
  ['<c r="C2"/><c r="D2" t="e"><v>#N/A</v></c>', undefined],
])("reads the max in %s as %s", async (cell, max) => {
  expect((await table(workbook(sheetWith(cell)))).scenario.agents).toEqual([
    { id: "x", cost: quadratic(1), max },
  ]);
});

test.each([
  ['<c r="C2" t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"],
  ['<c r="C2"><f>2*16</f><v/></c>', "a formula with no saved result"],
  ['<c r="C2" t="d"><v>2024-05-01</v></c>', "2024-05-01"],
  ['<c r="C2" t="b"><v>1</v></c>', "true"],
])("never takes %s for no limit", async (cell, shown) => {
  expect(await refusal(table(workbook("", sheetWith(cell))))).toContain(
    `sheet "S2", row 2: max must be a number such as 12.5, but is "${shown}"`,
  );
});

test.each([
  ["two tables", () => workbook(sheetWith(""), sheetWith("")), 'the sheets "S1" and "S2" each hold a table'],
  ["a cut-off file", () => SAVED.subarray(0, 2000), "is damaged"],
  ["another kind of zip", () => zip({ "content.xml": "<a/>" }), "not an xlsx workbook"],
  ["a huge sheet", () => workbook(" ".repeat(65 << 20)), "once unpacked, is larger than the limit of 64 MiB"],
  [
    "a stray far cell",
    () => workbook(`<row r="9999">${text("XFD9999", "x")}</row>`),
    "9999 rows by 16384 columns",
  ],
])("refuses %s", async (_form, bytes, cause) => {
  expect(await refusal(table(bytes()))).toContain(cause);
});
