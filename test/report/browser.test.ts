import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { runPage } from "../../report/pages/run.ts";
import { graphView } from "../../report/plots/graph-view.ts";
import { plotSvg } from "../../report/plots/plot.ts";
import { sharesPlot, sumPlot } from "../../report/plots/run-plots.ts";
import { scratchFile, sumkeep } from "../support/cli.ts";
import { openBrowser } from "../support/live/chromium.ts";
import { HOSTILE_IDS, RUNS } from "./runs.ts";

const PATIENT = { timeout: 500_000 };

/** A tab whose `show` fails if the file asks for anything or logs anything. */
async function openTab(context) {
  const tab = await (await openBrowser(context)).newPage();
  // Playwright's own 30 s would fail a slow machine. The test's limit ends a hang.
  tab.setDefaultTimeout(0);
  const events = [];
  tab.on("request", (request) => events.push(request.url()));
  tab.on("console", (message) => events.push(message.text()));
  tab.on("pageerror", (error) => events.push(error.message));
  const show = async (name, text) => {
    const address = pathToFileURL(scratchFile(name, text)).href;
    await tab.goto(address);
    expect(events.splice(0)).toEqual([address]);
  };
  /** The page learns of a new size in its own time. */
  const resize = async (width) => {
    await tab.setViewportSize({ width, height: 800 });
    await expect.poll(() => tab.evaluate(() => innerWidth), PATIENT).toBe(width);
  };
  return { tab, show, resize };
}

/** Runs in the page: the labels of drawings that leave the screen, or lie on another of the same plot. */
function misplacedLabels() {
  return [...document.querySelectorAll("svg.drawing")].flatMap((drawing) => {
    const texts = [...drawing.querySelectorAll("text")];
    const boxes = texts.map((text) => text.getBoundingClientRect());
    const meet = (a, b) =>
      a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
    const misplaced = (box, i) =>
      box.left < 0 || box.right > innerWidth || boxes.slice(0, i).some((other) => meet(box, other));
    return texts.filter((_, i) => misplaced(boxes[i], i)).map((text) => text.textContent);
  });
}

test("every kind of run loads by itself, and fits a desktop and a phone", async (context) => {
  const { tab, show, resize } = await openTab(context);
  for (const [name, run] of Object.entries(RUNS)) {
    const page = runPage(run());
    expect(page, name).not.toMatch(/NaN|Infinity/);
    await show("run.html", page);
    expect(await tab.locator("figure").count(), name).toBe(4);
    for (const width of [1280, 360]) {
      await resize(width);
      expect(await tab.evaluate(() => document.documentElement.scrollWidth), name).toBe(width);
      expect(await tab.evaluate(misplacedLabels), `${name} at ${width}`).toEqual([]);
    }
  }
});

test("a site's day and a track fit a desktop and a phone, with every reason in sight", async (context) => {
  const { tab, show, resize } = await openTab(context);
  const stays = scratchFile("stays.csv", "arrival,departure,agent\n0,,taxi\n60,,bay-1\n300,900,bay-2\n");
  for (const [line, heading] of [
    [`run examples/chargers.csv --total 25 --events ${stays}`, "Setpoints"],
    ["track --events examples/workloads.csv --total 200 --bits 4", "Distance from the moving optimum"],
  ]) {
    const path = scratchFile("report.html", "");
    expect(sumkeep([...line.split(" "), "--report", path]).status).toBe(0);
    await show("page.html", readFileSync(path, "utf8"));
    expect(await tab.getByRole("img", { name: heading }).locator("path").count()).toBeGreaterThan(2);
    for (const width of [1280, 360]) {
      await resize(width);
      expect(await tab.evaluate(() => document.documentElement.scrollWidth), line).toBe(width);
      expect(await tab.evaluate(misplacedLabels), `${line} at ${width}`).toEqual([]);
    }
    for (const reason of await tab.getByRole("cell", { name: "lower priority" }).all()) {
      const { x, width } = await reason.boundingBox();
      expect(x + width).toBeLessThanOrEqual(360);
    }
    if (line.startsWith("run")) expect(await tab.locator("main").innerText()).toContain("lower priority");
  }
});

test.for([
  ["07:00:00", "07:00:50", "07:00:20"],
  ["07:00", "09:30", "08:00"],
  ["2024-02-13 18:00", "2024-02-16 00:00", "15 Feb"],
])("a table's clock from %s to %s fits a desktop and a phone", async ([first, last, tick], context) => {
  const { tab, show, resize } = await openTab(context);
  const events = scratchFile("day.csv", `time,total\n${first},25\n${last},20\n`, context);
  const path = scratchFile("report.html", "", context);
  expect(
    sumkeep(["run", "examples/chargers.csv", "--total", "25", "--events", events, "--report", path]).status,
  ).toBe(0);
  await show("page.html", readFileSync(path, "utf8"));
  expect(await tab.getByRole("img", { name: "Setpoints" }).locator("text").allTextContents()).toContain(tick);
  for (const width of [1280, 360]) {
    await resize(width);
    expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect(await tab.evaluate(misplacedLabels), `at ${width}`).toEqual([]);
  }
});

test("a page shows the verdict, ε, faults and agents, in the light and in the dark", async (context) => {
  const { tab, show } = await openTab(context);
  await show("run.html", runPage(RUNS.faults()));
  expect(await tab.locator(".verdict").innerText()).toBe("Safe and settled. 4 agents split 46 A.");
  const drawn = (name) => tab.getByRole("img", { name }).locator("text").allTextContents();
  expect(await drawn("Error")).toContain("ε = 0.108");
  expect(await drawn("Sum")).toEqual(
    expect.arrayContaining(["time (s)", "a2 loses power", "the total becomes 40"]),
  );
  expect(await tab.getByRole("img", { name: "Shares" }).locator("path").count()).toBe(4);
  expect(await tab.locator("tr", { hasText: "a4" }).locator("td").allInnerTexts()).toEqual([
    "a4",
    "13",
    "13",
    "",
  ]);

  // The error, 10·0.9^t, meets ε at 43 s of the 60.
  const plot = tab.getByRole("img", { name: "Error" });
  const [curve, rule] = await Promise.all(
    ["path", "line[stroke-dasharray]"].map((part) => plot.locator(part).boundingBox()),
  );
  expect((rule.y - curve.y) / curve.height).toBeCloseTo(43 / 60, 1);

  const colors = async (colorScheme) => {
    await tab.emulateMedia({ colorScheme });
    const isDark = () => tab.evaluate(() => matchMedia("(prefers-color-scheme: dark)").matches);
    await expect.poll(isDark, PATIENT).toBe(colorScheme === "dark");
    const line = await plot.locator("path").evaluate((path) => getComputedStyle(path).color);
    return [await tab.evaluate(() => getComputedStyle(document.body).backgroundColor), line];
  };
  expect(await colors("light")).toEqual(["rgb(255, 255, 255)", "rgb(31, 104, 196)"]);
  expect(await colors("dark")).toEqual(["rgb(24, 28, 34)", "rgb(106, 170, 247)"]);
});

test("users' text stays text, in a page and in .svg files", async (context) => {
  const { tab, show } = await openTab(context);
  const run = RUNS["hostile text"]();
  const files = [
    ["run.html", runPage(run)],
    ["shares.svg", plotSvg(sharesPlot(run.result, run.history))],
    ["sum.svg", plotSvg(sumPlot(run.result, run.history))],
    ["graph.svg", graphView(run.graph, (i) => ({ id: HOSTILE_IDS[i], color: i, detail: "" })).svg.source],
  ];
  for (const [name, text] of files) {
    await show(name, text);
    const found = await tab.evaluate(() => ({
      intruders: document.querySelectorAll("img, script, parsererror, [onerror], [onmouseover]").length,
      text: document.documentElement.textContent,
    }));
    expect(found.intruders, name).toBe(0);
    for (const id of HOSTILE_IDS.slice(0, 2)) expect(found.text, name).toContain(id);
  }
});
