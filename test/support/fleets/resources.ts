import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { planAndSolve } from "../../../grade/resources/solvable-plan.ts";
import { Random } from "../../../plan/numerics/random.ts";
import { readSource } from "../../../scenario/load.ts";
import { pathText } from "../../../scenario/wording.ts";
import { ResourcesLockstep } from "../../../sim/ideal/resources-lockstep.ts";
import { root } from "../cli.ts";

export const EXAMPLES = ["servers", "three-phases", "jobs"];

export const KINDS = ["plain", "linear", "curved", "mapped", "signed"];

export const examplePath = (name) => join(root, `examples/vector/${name}.yaml`);

export const readExample = (name) => parse(readFileSync(examplePath(name), "utf8"));

export const loadExample = async (name) => planAndSolve(await readSource(examplePath(name)));

export const load = (scenario) =>
  planAndSolve({ value: structuredClone(scenario), locate: pathText, warnings: [] });

export const dot = (one, other) => one.reduce((sum, value, k) => sum + value * other[k], 0);

const rowsOf = (a, y) =>
  (a ?? []).map((row, k) => (Array.isArray(row) ? row : y.map((_, l) => (l === k ? row : 0))));

/** yᵀ·a·y + b·y + c, and its gradient, from the fields as a scenario has them. */
export const valueOfFields = ({ a, b = [], c = 0 }, y) =>
  dot(
    rowsOf(a, y).map((row) => dot(row, y)),
    y,
  ) +
  dot(b, y) +
  c;

export function hessianOfFields({ a }, y) {
  const rows = rowsOf(a, y);
  return y.map((_, k) => y.map((_, l) => (a ? rows[k][l] + rows[l][k] : 0)));
}

export const coefficientsOf = ({ coefficients, min }) =>
  coefficients ?? min.map((_, r) => min.map((_, k) => Number(k === r)));

/**
 * A fleet that has a solution: the totals are what some allowed setpoints take. Its variables have units up to 1,000
 * apart. `kind` is "plain", "linear" or "curved" for its constraints, or "mapped" or "signed" for its coefficients.
 */
export function randomFleet(seed, kind, size = 0) {
  const random = new Random(seed);
  const between = (least, most) => Number((least + (most - least) * random.next()).toPrecision(3));
  const whole = (least, most) => least + Math.floor((most - least + 1) * random.next());
  const listOf = (length, make) => Array.from({ length }, (_, k) => make(k));
  const units = listOf(whole(2, 3), () => 10 ** whole(-1, 2));
  const totals = units.map(() => 0);
  const mapped = kind === "mapped" || kind === "signed";

  const agents = listOf(size || whole(2, 9), (i) => {
    const sizes = mapped ? listOf(units.length + whole(0, 2), () => 10 ** whole(-1, 1)) : units;
    const min = sizes.map((unit) => Number((unit * whole(0, 2)).toPrecision(3)));
    const max = sizes.map((unit) => Number((unit * whole(5, 20)).toPrecision(3)));
    const allowed = min.map((least, k) => least + (max[k] - least) * between(0.2, 0.8));
    const tie = sizes.map((unit) => between(-1, 1) / unit);
    const a = sizes.map((unit, k) =>
      tie.map((other, l) => tie[k] * other + (k === l ? between(0.2, 2) / unit / unit : 0)),
    );
    const agent = {
      id: `a${i}`,
      cost: { type: "quadratic", a, b: sizes.map((unit) => between(-10, 20) / unit) },
      min,
      max,
    };
    if (mapped) {
      const least = kind === "signed" ? -1 : 0;
      agent.coefficients = units.map((unit, r) =>
        sizes.map((own, k) => ((between(least, 1) + 2 * Number(k === r)) * unit) / own),
      );
    }
    if (kind !== "plain") {
      agent.constraints = listOf(whole(0, 2), () => {
        const fields =
          kind === "curved"
            ? {
                a: sizes.map((unit) => between(0.5, 2) / unit / unit),
                b: sizes.map((unit) => between(-4, 2) / unit),
              }
            : { b: sizes.map((unit) => between(-0.5, 1) / unit) };
        return { ...fields, max: valueOfFields(fields, allowed) + between(0.2, 2) };
      });
    }
    for (const [r, row] of coefficientsOf(agent).entries()) totals[r] += dot(row, allowed);
    return agent;
  });
  return {
    resources: totals.map((total, r) => ({ id: `r${r}`, total: Number(total.toPrecision(6)) })),
    agents,
  };
}

/** Where the simulator ends: the shares and the setpoints, with a row for each agent. */
export function restOf(plan) {
  const fleet = new ResourcesLockstep(plan);
  while (!fleet.atRest) fleet.round();
  return { rounds: fleet.rounds, shares: fleet.shares(), setpoints: fleet.setpoints() };
}

/** Three agents that settle in a few rounds, and whose links do not time out on a busy machine. */
export function twoResources() {
  const agents = [8, 12, 20].map((wish) => ({
    id: `s${wish}`,
    cost: { type: "quadratic", a: [1, 2], b: [-2 * wish, -40] },
    min: [0, 1],
    max: [20, 9],
  }));
  const resources = [
    { id: "cpu", total: 24 },
    { id: "memory", total: 12 },
  ];
  return {
    resources,
    agents,
    timing: { retryMs: 1000, timeoutMs: 60_000, heartbeatMs: 60_000, storeMs: 200 },
  };
}
