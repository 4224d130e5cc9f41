import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { load, quadratic, refusal } from "../support.ts";

const table = (content, name = "t.csv") => load(name, content, { total: "90" });

const CLEAN = "id,a,b,min,max\nSüd,0.5,-40,6,32\n007,1.25,,,1600.5\nc,2,-1200,7,\n";
const AGENTS = [
  { id: "Süd", cost: quadratic(0.5, -40), min: "6", max: "32" },
  { id: "007", cost: quadratic(1.25), max: "1600.5" },
  { id: "c", cost: quadratic(2, -1200), min: "7" },
];
const SEMICOLONS = CLEAN.replaceAll(",", ";");
const GERMAN = SEMICOLONS.replaceAll(".", ",");
const TABS = CLEAN.replaceAll(",", "\t");
const withHeader = (header) => CLEAN.replace(/.*/, header);
const eachLine = (change) => CLEAN.replace(/.+/g, change);

describe("reads like the clean table, without a warning", () => {
  test.each([
    ["clean", CLEAN],
    ["UTF-8 with a BOM", `\uFEFF${CLEAN}`],
    ...["utf-16le", "utf-16be"].flatMap((encoding) => [
      [encoding, iconv.encode(TABS, encoding, { addBOM: true })],
      [`${encoding} without a BOM`, iconv.encode(CLEAN, encoding)],
    ]),
    ["UTF-32", iconv.encode(CLEAN, "utf-32le", { addBOM: true })],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["mixed line ends", CLEAN.replace("\n", "\r\n")],
    ["no last line end", CLEAN.trim()],
    ["a DOS end mark", `${CLEAN}\x1a`],
    ["tabs, with empty cells", TABS],
    ["tabs, with quoted and empty cells", TABS.replace(/[^\t\n]+/g, '"$&"')],
    ["bars", CLEAN.replaceAll(",", "|")],
    ["semicolons", SEMICOLONS],
    ["semicolons with decimal commas", GERMAN],
    ["points between thousands", GERMAN.replace("1600", "1.600")],
    ["no-break spaces between thousands", GERMAN.replace("1600", "1\u00A0600").replace("1200", "1\u202F200")],
    ["apostrophes between thousands", SEMICOLONS.replace("1600", "1’600")],
    ["quoted decimal commas", CLEAN.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    ["Excel's sep= line", `sep=;\r\n${GERMAN}`],
    ["quoted thousands", CLEAN.replace("1600.5", '"1,600.5"').replace("-1200", '"-1,200"')],
    ["exponents", CLEAN.replace("1600.5", "1.6005E+03").replace("0.5", "5e-1")],
    ["exponents with decimal commas", GERMAN.replace("1600,5", "1,6005E+03")],
    ["typeset and accountants' minus signs", CLEAN.replace("-40", "−40").replace("-1200", "(1200)")],
    ["full-width digits", CLEAN.replace("32", "３２")],
    ["headers in capitals, with spaces", withHeader(" ID , A,B ,Min,MAX")],
    ["long names", withHeader("Name,a,b,Minimum,P_max")],
    ["a header behind #", `# ${CLEAN}`],
    ["columns in reverse", eachLine((line) => line.split(",").reverse().join(","))],
    ["a title", `Chargers, level 1; north\n\n${CLEAN}`],
    ["a title that names fields", `Limits,min,max\n${CLEAN}`],
    ["empty rows", `${CLEAN.replace("\nc", "\n\n  \n,,,,\nc")},,,,\n\n`],
    ["a comment", `${CLEAN}# checked in May, by phone\n`],
    ["a repeated header", CLEAN.replace("\nc", "\nid,a,b,min,max\nc")],
    ["an empty last column", eachLine("$&,")],
    ["quotes with spaces around them", CLEAN.replace("Süd", ' "Süd" ')],
    ["Excel's guard for leading zeros", CLEAN.replace("007", '="007"')],
    ["a column put out of use", eachLine("$&,5").replace("max,5", "max,#start")],
  ])("%s", async (_form, content) => {
    const { scenario, warnings } = await table(content);
    expect(scenario).toEqual({ total: "90", agents: AGENTS });
    expect(warnings).toEqual([]);
  });
});

describe("reads like the clean table, and says what it assumed", () => {
  test.each([
    ["Windows-1252", iconv.encode(CLEAN, "win1252"), 'line 2: not UTF-8, so read as Windows-1252. If "Süd"'],
    ["extra columns", eachLine("$&,x,5").replace("x,5", "Note,Bay"), 'not used: "Note" and "Bay"'],
    ["a note of two lines", eachLine('$&,"one,\ntwo"').replace('"one,\ntwo"', "note"), 'not used: "note"'],
    ["an index without a title", eachLine("1,$&").slice(1), "not used: column 1"],
    ["a totals row with only limits", `${CLEAN}Total,,,13,1632.5\n`, "row 5: this row of totals is left out"],
    [
      "a totals row with every sum",
      `${CLEAN}Summe:,3.75,-1240,13,1632.5\n`,
      'row 5: "Summe:" holds the sums',
    ],
    [
      "a totals row on top",
      CLEAN.replace("\n", "\nSite total,3.75,,13,1632.5\n"),
      'row 2: "Site total" holds',
    ],
    ["a short row", CLEAN.replace("7,\n", "7\n"), "row 4 has 4 cells, and the header has 5"],
    ["thousands told by other cells", GERMAN.replace("1200", "1.200"), '("-1.200") is read as -1200'],
  ])("%s", async (_form, content, warning) => {
    const { scenario, warnings } = await table(content);
    expect(scenario.agents).toEqual(AGENTS);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe("refuses, naming the cause", () => {
  test.each([
    ...["mx", "maxx", "mxa", "Max load", "maxLoad", "Imax", "upper", "limit", "Maximun (A)"].map((title) => [
      `the limit column ${title}`,
      withHeader(`id,a,b,min,${title}`),
      `row 1: unknown column "${title}", with a number in row 2. Did you mean "max"?`,
    ]),
    ["a misspelled min", withHeader("id,a,b,mni,max"), 'Did you mean "min"?'],
    ["a cost column with more words", withHeader("id,a,cost_b,min,max"), 'Did you mean "b"?'],
    [
      "a column given twice",
      withHeader("id,a,b,Max,max (A)"),
      'columns 4 ("Max") and 5 ("max (A)") both give max',
    ],
    ["two units", withHeader("id,a,b,min (W),max (kW)"), "have different units"],
    [
      "a cell in another unit",
      "id,a,max (A)\nx,1,7 kW",
      'row 2: max must be a number such as 12.5, but is "7 kW"',
    ],
    ["no id column", withHeader("bay,a,b,min,max"), "no column is named id"],
    ["maxes with no id column", "thing,max\nx,2", "no column is named id"],
    ["half a cost", "id,b,min,max\nx,1,1,2", "a cost needs the columns a, b, c (quadratic)"],
    ["no header", "x,1,2\ny,3,4", "t.csv: found no header row"],
    ["no agents", "id,a\n", "has no agents below its header"],
    ["an empty file", "\uFEFF\n", "t.csv is empty."],
    ["a total that is not the sum", `${CLEAN}Total,1,,5,90\n`, 'row 5: "Total" looks like a row of totals'],
    ["a subtotal", CLEAN.replace("\nc", "\nSubtotal,1.75,,6,1632.5\nc"), 'row 4: "Subtotal" looks like'],
    ["sums without an id", `${CLEAN},3.75,,13,1632.5\n`, "row 5: the id is empty"],
    ["a row without a cost", `${CLEAN}All,,,13,1632.5\n`, 'row 5: "All" has no cost'],
    ["a row behind #", CLEAN.replace("\nc", "\n#c"), 'row 4: "#c" could be an id or a row put out of use'],
    ["a duplicate id", `${CLEAN}007,1,,,\n`, 't.csv, row 5: duplicate id "007", first used at t.csv, row 3'],
    ["an id twice, in two Unicode forms", `${CLEAN}Su\u0308d,1,,,\n`, "duplicate id"],
    ["an unquoted decimal comma", CLEAN.replace("0.5", "0,5"), 'row 2: "32" lies beyond'],
    ["the same, pushing out an empty cell", CLEAN.replace("-1200", "-1,200"), "row 4 has 6 cells"],
    ["1,250 among semicolons", "id;a;max\nx;1;1,250", 'row 2: max ("1,250") could be 1250 or 1.250'],
    ["1.250 among semicolons", "id;a;max\nx;1;1.250", "could be 1250 or 1.250"],
    ["1,250 among both marks", "id\ta\tmax\nx\t0.5\t1,250\ny\t0,5\t2", "could be 1250 or 1.250"],
    ["an open quote", CLEAN.replace("007", '"007'), "row 3: a quote is misplaced or not closed"],
    ["ditto marks", 'id,a,note\nx,1,"\ny,2,"\nz,3,', "row 2: a quote here runs on"],
    ...["n/a", "-", "#DIV/0!", "Infinity", "50%", "1.2.3", "1,23,4", "0x10", "10²"].map((cell) => [
      `the limit ${cell}`,
      `id,a,max\nx,1,"${cell}"`,
      `row 2: max must be a number such as 12.5, but is "${cell}"`,
    ]),
    ["Windows-1251", iconv.encode("id,a\nЗарядка,1", "win1251"), "uses a code page"],
    ["GBK", iconv.encode("id,a\n充电桩,1", "gbk"), "line 2: the file mixes encodings, or uses a code page"],
    ["UTF-8 with a stray byte", Buffer.concat([Buffer.from(CLEAN), Buffer.from([0xe9])]), "mixes encodings"],
    ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), "old (.xls)"],
    ["a picture", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"), "is not text"],
  ])("%s", async (_form, content, cause) => {
    expect(await refusal(table(content))).toContain(cause);
  });

  test("a table without --total", async () => {
    expect(await refusal(load("t.csv", CLEAN))).toBe(
      "t.csv gives no total. Name the amount to split with --total.",
    );
  });
});

test.each(["Max (A)", "max [A]", "max_A", "Max in A", "max / A"])("takes the unit from %s", async (title) => {
  const { scenario } = await table(`id,a,${title}\nx,1,32\ny,1,16 A`);
  expect(scenario.unit).toBe("A");
  expect(scenario.agents.map((agent) => agent.max)).toEqual(["32", "16"]);
});

test("keeps ids in any script as they are spelled", async () => {
  const ids = ["007", "7", "1e3", "#1", "зарядка", "充电桩", "شاحن", "👨‍💻", 'a,"b"', "__proto__"];
  const { scenario } = await table(`id,a\n${ids.map((id) => `"${id.replaceAll('"', '""')}",1`).join("\n")}`);
  expect(scenario.agents.map((agent) => agent.id)).toEqual(ids);
});

test.each([
  ["id,a,max\nx,1,1.250", "1.25", 0],
  ['id,a,max\nx,1,"1,250"', "1250", 1],
  ["id;a;max\nx;0,5;1,250", "1.25", 0],
  ["id;a;max\nx;0.5;1,250", "1250", 1],
  ["id;a;max\nx;1;0,125", "0.125", 0],
  ["id,a,max\nx,1,0.1000000000000000055", "0.1000000000000000055", 0],
])("reads the max of %j as %s", async (content, max, warningCount) => {
  const { scenario, warnings } = await table(content);
  expect(scenario.agents[0].max).toBe(max);
  expect(warnings).toHaveLength(warningCount);
});

test("reads back what Intl writes for each locale", async () => {
  const locales = fc.constantFrom("en-US", "en-IN", "de-DE", "de-CH", "fr-FR", "sv-SE", "pt-BR");
  const thousandths = fc.oneof(fc.integer({ min: -2e6, max: 2e6 }), fc.integer());
  const property = fc.asyncProperty(locales, thousandths, async (locale, units) => {
    const { format } = new Intl.NumberFormat(locale);
    const { scenario } = await table(`id;a;max\nx;${format(0.5)};${format(units / 1000)}`);
    expect(scenario.agents[0].max).toBe(String(units / 1000));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test("warns of a last row that adds up, whatever its name", async () => {
  const { scenario, warnings } = await table(`${CLEAN}Site,3.75,-1240,13,1632.5`);
  expect(scenario.agents).toHaveLength(4);
  expect(warnings).toEqual([expect.stringContaining('row 5: "Site" holds the sums of the other rows, but')]);
});

test("takes each row's cost from the columns it fills", async () => {
  const header = "id,a,b,c,capacity,workload,occupied,start";
  const { scenario } = await table(`${header}\nx,1,2,3,,,,40\ny,,,,2,31,,50`);
  expect(scenario.agents).toEqual([
    { id: "x", cost: quadratic(1, 2, 3), start: "40" },
    { id: "y", cost: { type: "cpu", capacity: 2, workload: 31, occupied: 0 }, start: "50" },
  ]);
  expect(await refusal(table(`${header}\nx,1,,,2,31,,`))).toContain(
    "a, capacity and workload do not make one cost",
  );
});

test("counts rows as a spreadsheet shows them", async () => {
  const { locate } = await table('sep=,\n"Two-line\ntitle"\n\nid,a\n\nx,1\n,\ny,1');
  expect([0, 1].map((index) => locate(["agents", index, "min"]))).toEqual(["t.csv, row 5", "t.csv, row 7"]);
  expect(locate(["total"])).toBe("--total");
  expect(locate([])).toBe("t.csv");
});

test.each(["t.tsv", "T.CSV", "t.txt", "t.xlsx"])("reads text named %s", async (name) => {
  expect((await table(TABS, name)).scenario.agents).toEqual(AGENTS);
});
