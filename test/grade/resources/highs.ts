/** A scenario's optimum by HiGHS, from the fields as they were typed. It shares no code with the planner. */
import loadHighs from "highs";
import { coefficientsOf, dot, hessianOfFields, valueOfFields } from "../../support/fleets/resources.ts";

const highs = await loadHighs();

const MOST_CUTS = 60;
const LEAST_BREACH = 1e-6;

const term = (factor, name) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`;

const slopesAt = (fields, y) =>
  hessianOfFields(fields, y).map((row, k) => dot(row, y) + (fields.b?.[k] ?? 0));

/**
 * Each variable runs from 0 at its min to 1 at its max. HiGHS takes only linear constraints, so a curved one is
 * replaced by its tangents at the points that break it, until none does.
 */
export function solveByHighs({ resources, agents }) {
  const widths = agents.map(({ min, max }) => min.map((least, k) => max[k] - least));
  const names = widths.map((row, i) => row.map((_, k) => `t${i}_${k}`));
  const termsOf = (i, slopes) => slopes.map((slope, k) => term(slope * widths[i][k], names[i][k])).join(" ");
  const squares = agents.flatMap(({ cost, min }, i) =>
    hessianOfFields(cost, min).flatMap((row, k) =>
      row.slice(0, k + 1).map((entry, l) => {
        const factor = (k === l ? 1 : 2) * entry * widths[i][k] * widths[i][l];
        return term(factor, k === l ? `${names[i][k]}^2` : `${names[i][k]} * ${names[i][l]}`);
      }),
    ),
  );
  const slopes = agents.map(({ cost, min }, i) => termsOf(i, slopesAt(cost, min)));
  const rows = resources.map(({ total }, r) => {
    const rest = agents.reduce((left, agent) => left - dot(coefficientsOf(agent)[r], agent.min), total);
    return `${agents.map((agent, i) => termsOf(i, coefficientsOf(agent)[r])).join(" ")} = ${rest}`;
  });
  const bounds = names.flat().map((name) => `0 <= ${name} <= 1`);

  for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
    const { Status, Columns } = highs.solve(
      [
        "Minimize",
        `${slopes.join(" ")} + [ ${squares.join(" ")} ] / 2`,
        "Subject To",
        ...rows,
        "Bounds",
        ...bounds,
        "End",
      ].join("\n"),
      { time_limit: 20 },
    );
    if (Status !== "Optimal") return { status: Status };
    const setpoints = agents.map(({ min }, i) =>
      min.map((least, k) => least + widths[i][k] * Columns[names[i][k]].Primal),
    );
    const tangents = agents.flatMap(({ constraints = [], min }, i) =>
      constraints.flatMap((constraint) => {
        const y = setpoints[i];
        const normal = slopesAt(constraint, y);
        const breach = valueOfFields(constraint, y) - constraint.max;
        const size = dot(normal.map(Math.abs), widths[i]);
        if (breach <= LEAST_BREACH * size) return [];
        const unit = normal.map((slope) => slope / size);
        return `${termsOf(i, unit)} <= ${dot(unit, y) - dot(unit, min) - breach / size}`;
      }),
    );
    const cost = agents.reduce((sum, agent, i) => sum + valueOfFields(agent.cost, setpoints[i]), 0);
    if (tangents.length === 0) return { status: Status, cost, setpoints };
    rows.push(...tangents);
  }
  return { status: "Too many cuts" };
}
