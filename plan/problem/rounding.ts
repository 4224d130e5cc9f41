/** Costs that are convex but for rounding in their last digits. */
import type { Cost, FieldPath, LoadedScenario, ScenarioAgent } from "../../scenario/scenario.ts";
import { kindOf } from "../costs/table.ts";
import { bisect } from "../numerics/bisect.ts";
import { usableMin } from "./devices.ts";

type Point = [x: number, cost: number];

/** A list whose numbers all have fewer digits than this was chosen by hand, and is exact. */
const LEAST_DIGITS = 4;
/** However few digits were typed, no slope or coefficient is changed by more than this part. */
const MOST_CHANGE = 0.005;
const SHOWN_WARNINGS = 3;

/**
 * How far each number may lie from the one that was rounded to it: half of its last place. A short number
 * among long ones has only lost its trailing zeros, so it counts as having as many digits or decimals.
 */
function roundingsOf(texts: string[]): number[] {
  const numbers = texts.map((text) => {
    const [, whole, fraction = "", power = "0"] = /(\d*)\.?(\d*)(?:e(.*))?$/i.exec(text.trim()) ?? [];
    return { digits: (whole + fraction).replace(/^0+/, "").length, place: Number(power) - fraction.length };
  });
  const longest = Math.max(...numbers.map(({ digits }) => digits));
  const finest = Math.min(...numbers.map(({ place }) => place));
  return numbers.map(({ digits, place }) =>
    longest < LEAST_DIGITS || digits === 0 ? 0 : 10 ** Math.max(finest, place - (longest - digits)) / 2,
  );
}

const slopeOf = ([x0, y0]: Point, [x1, y1]: Point): number => (y1 - y0) / (x1 - x0);

/** The points of the greatest convex cost that lies at or below them all. */
function lowerHull(points: Point[]): Point[] {
  const hull: Point[] = [];
  for (const point of points) {
    for (let last = hull.length - 1; last > 0; last--) {
      if (slopeOf(hull[last - 1], hull[last]) <= slopeOf(hull[last], point)) break;
      hull.pop();
    }
    hull.push(point);
  }
  return hull;
}

/** The lower hull, if some convex cost passes within the rounding of every point. */
function mendedPoints(points: Point[], texts: string[]): Cost | undefined {
  if (points.some(([x], i) => i > 0 && x <= points[i - 1][0])) return undefined;
  const [xs, ys] = [0, 1].map((side) => roundingsOf(texts.filter((_, at) => at % 2 === side)));
  const areWhole = points.every(([x]) => Number.isInteger(x));
  const slopes = points.slice(1).map((point, i) => slopeOf(points[i], point));
  const doubts = points.map((_, i) => {
    const steepest = Math.max(Math.abs(slopes[i - 1] ?? 0), Math.abs(slopes[i] ?? 0));
    return ys[i] + (areWhole ? 0 : xs[i] * steepest);
  });
  const hull: Cost = { type: "piecewise", points: lowerHull(points) };
  const highest: Cost = {
    type: "piecewise",
    points: lowerHull(points.map(([x, y], i) => [x, y + doubts[i]])),
  };
  const { value, gradient } = kindOf(hull);
  const isWithin = points.every(([x, y], i) => value(highest, x) >= y - doubts[i] - 1e-15 * Math.abs(y));
  const most = MOST_CHANGE * Math.max(...slopes.map(Math.abs));
  const isSlight = slopes.every((slope, i) => Math.abs(gradient(hull, points[i][0]) - slope) <= most);
  return isWithin && isSlight ? hull : undefined;
}

/** A convex polynomial that rounds to the typed one, and is moved no further than it must be. */
function mendedPowers(typed: number[], texts: string[], isConvex: (cost: Cost) => boolean): Cost | undefined {
  const doubts = [0, 0, ...roundingsOf(texts.slice(2))];
  // An even power bends the cost up everywhere. An odd one does so on one side of zero, and down on the other.
  for (const oddSign of [0, 1, -1]) {
    const moved = (part: number): Cost => ({
      type: "polynomial",
      coefficients: typed.map(
        (term, power) =>
          term + part * (power % 2 ? oddSign : 1) * Math.min(doubts[power], MOST_CHANGE * Math.abs(term)),
      ),
    });
    if (!isConvex(moved(1))) continue;
    const [, least] = bisect(0, 1, (part) => isConvex(moved(part)));
    // On the very edge, a coefficient's scaling could bend it down again.
    return moved(Math.min(1, least + 1e-3));
  }
  return undefined;
}

/** Replaces each such cost by a convex one, with a warning. Any other cost stays, to be planned or refused. */
export function withRoundingMended(loaded: LoadedScenario): LoadedScenario {
  const { scenario, locate, spellings } = loaded;
  const warnings: string[] = [];

  function mend<Holder extends { cost?: Cost }>(
    holder: Holder,
    agent: ScenarioAgent | undefined,
    path: FieldPath,
  ): Holder {
    const { cost } = holder;
    if (!agent || (cost?.type !== "piecewise" && cost?.type !== "polynomial")) return holder;
    // The planner's own test, in its own terms, so that no cost that it takes is touched.
    const factor = Number(agent.coefficient ?? 1);
    const min = agent.min ?? (agent.minOn === undefined ? undefined : "0");
    const lower =
      min === undefined ? -Infinity : Number(Number(agent.step ?? 1) > 0 ? usableMin(agent, min) : min);
    const flawOf = (tried: Cost, by: number): string | undefined =>
      kindOf(cost).flaw(
        by === 1 ? tried : kindOf(cost).stretched(tried, by),
        lower * by,
        Number(agent.max ?? Infinity) * by,
      );
    const isConvex = (tried: Cost): boolean => !flawOf(tried, factor);
    if (!(factor > 0) || isConvex(cost)) return holder;
    const texts =
      spellings?.get(cost) ??
      (cost.type === "piecewise" ? cost.points.flat() : cost.coefficients).map(String);
    const mended =
      cost.type === "piecewise"
        ? mendedPoints(cost.points, texts)
        : mendedPowers(cost.coefficients, texts, isConvex);
    if (!mended) return holder;
    warnings.push(
      `${locate(path)}: the cost of "${agent.id}" is convex only to within the rounding of its digits ` +
        `(${flawOf(cost, 1) ?? flawOf(cost, factor)}). A convex cost as close as that takes its place.`,
    );
    return { ...holder, cost: mended };
  }

  const agents = scenario.agents.map((agent, i) => mend(agent, agent, ["agents", i, "cost"]));
  const events = scenario.events?.map((event, at) =>
    mend(event, event.cost && agents.find(({ id }) => id === event.agent), ["events", at, "cost"]),
  );
  if (warnings.length === 0) return loaded;
  const more = warnings.splice(SHOWN_WARNINGS).length;
  if (more > 0) warnings.push(`${locate([])}: the same holds for ${more} more of its costs.`);
  return {
    ...loaded,
    scenario: { ...scenario, agents, ...(events && { events }) },
    warnings: [...loaded.warnings, ...warnings],
  };
}
