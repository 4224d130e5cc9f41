import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runPage } from "../../report/pages/run.ts";
import { scaleOf } from "../../report/plots/axis.ts";
import { graphView } from "../../report/plots/graph-view.ts";
import { plotSvg } from "../../report/plots/plot.ts";
import { errorPlot, sumPlot } from "../../report/plots/run-plots.ts";
import { graphFor, idsFor, RUNS, runOf } from "./runs.ts";

const labels = (axis, values) => scaleOf(axis, values, 0).ticks.map((tick) => tick.label);

describe("an axis", () => {
  test("has ticks at round numbers", () => {
    expect(labels({}, [0, 0.3])).toEqual(["0", "0.05", "0.10", "0.15", "0.20", "0.25", "0.30"]);
    expect(labels({ whole: true }, [0, 2])).toEqual(["0", "1", "2"]);
    expect(labels({ log: true }, [0, 0.01, 150])).toEqual(["0.01", "0.1", "1", "10", "100"]);
    expect(labels({ log: true }, [0.9, 30])).toEqual(["1", "2", "5", "10", "20"]);
  });

  test("does not magnify the noise of adding doubles", () => {
    const { place } = scaleOf({}, [0.3, 0.1 + 0.2], 0);
    expect(place(0.1 + 0.2)).toBeCloseTo(place(0.3));
  });

  test("has a few distinct ticks, in order, for any values", () => {
    const holds = fc.property(fc.array(fc.double(), { maxLength: 4 }), fc.boolean(), (values, log) => {
      const { ticks, place } = scaleOf({ log }, values, 0.06);
      expect(ticks.length).toBeGreaterThanOrEqual(2);
      expect(ticks.length).toBeLessThanOrEqual(8);
      expect(new Set(ticks.map((tick) => tick.label)).size).toBe(ticks.length);
      for (let i = 1; i < ticks.length; i++)
        expect(place(ticks[i].value)).toBeGreaterThan(place(ticks[i - 1].value));
      for (const value of values.filter(Number.isFinite)) expect(place(value)).not.toBeNaN();
    });
    fc.assert(holds, { seed: 1, numRuns: 2000 });
  });
});

describe("a plot", () => {
  const pathOf = (shape, ys) => {
    const series = [{ label: "s", shape, points: ys.map((y, x) => [x, y]) }];
    const svg = plotSvg({ title: "", x: { label: "" }, y: { label: "" }, heightPx: 106, series }, 478);
    return svg.match(/<path d="([^"]*)"/)[1];
  };

  test.each([
    ["line", [0, 1, 1, 1, 0], "M0 106L100 6H300L400 106"],
    ["line", [0, 1, Number.NaN, 1, 0], "M0 106L100 6M300 6L400 106"],
    ["step-after", [0, 1, 1], "M0 106H200L200 6H400"],
    ["step-before", [0, 1, 1], "M0 106L0 6H400"],
  ])("draws a %s through %j", (shape, ys, path) => expect(pathOf(shape, ys)).toBe(path));

  test("follows the gap in cost where no ε holds", () => {
    const { result, history } = RUNS["no ε"]();
    const { series, rules } = errorPlot(result, history);
    expect([series[0].points[0], rules]).toEqual([[0, 100], undefined]);
  });

  test("shows no breach where the total was lowered between two samples, and does show a real one", () => {
    const sums = [50, 50, 40, 41];
    const sample = (round) => ({ ms: round, total: round === 0 ? 50 : 40, setpointSum: sums[round] });
    const { result, history } = runOf({ rounds: 3, sample });
    const [, setpoints, total] = sumPlot(result, history).series;
    expect(setpoints.points.map(([, y], i) => y > total.points[i][1])).toEqual([false, false, false, true]);
  });

  test("numbers its bands where their labels would not fit", () => {
    const bands = idsFor(12).map((id, i) => ({
      from: i,
      to: i + 0.5,
      label: id.repeat(20),
      brief: `#${i}`,
      kind: "cut",
      color: 1,
    }));
    const svg = plotSvg({ title: "", x: { label: "" }, y: { label: "" }, series: [], bands }, 300);
    expect(svg.match(/>#\d+<\/text>/g)).toHaveLength(12);
  });
});

describe("the graph's picture", () => {
  const tree = (ids) => ({ links: ids.slice(1).map((id, i) => [id, ids[Math.floor(i / 3)]]) });

  test.each(["ring", "line", "star", "grid", "complete", "expander", "tree"])(
    "of a %s keeps agents apart and in sight",
    (topology) => {
      for (const count of [2, 3, 4, 7, 30, 400]) {
        const ids = idsFor(count);
        const graph = graphFor(ids, topology === "tree" ? tree(ids) : { topology });
        const { svg, caption } = graphView(graph, (i) => ({ id: ids[i], color: 0, detail: "" }));
        const [width, height] = svg.source
          .match(/viewBox="0 0 (\d+) (\d+)"/)
          .slice(1)
          .map(Number);
        const dots = Array.from(svg.source.matchAll(/cx="(.*?)" cy="(.*?)" r="(.*?)"/g), (found) =>
          found.slice(1).map(Number),
        );
        expect(dots).toHaveLength(count > 300 ? 64 : count);
        expect(caption.includes("nearest a1")).toBe(count > 300);
        expect(dots.filter(([x, y, r]) => !(x >= r && y >= r && x <= width - r && y <= height - r))).toEqual(
          [],
        );
        const crowded = dots.filter(([x, y, r], i) =>
          dots.slice(0, i).some(([u, v]) => Math.hypot(x - u, y - v) < r),
        );
        expect(crowded).toEqual([]);
      }
    },
  );
});

test("the page of a million agents is small, and says what it leaves out", () => {
  const page = runPage(runOf({ ids: idsFor(1e6), rounds: 999 }));
  expect(page.length).toBeLessThan(300_000);
  expect(page).toContain("64 of the 1,000,000 agents");
  expect(page).toContain("and 999,700 more agents");
});
