/** One test for each statement in the paper. Each confirms it, or shows the counterexample. */
import { describe, expect, test } from "vitest";
import { forecastOf } from "../../grade/forecast.ts";
import { optimumOf } from "../../grade/optimum.ts";
import { wallOf } from "../../plan/limits/table.ts";
import { Random } from "../../plan/numerics/random.ts";
import { loadScenario } from "../../scenario/load.ts";
import { flowOf } from "../../sim/continuous/flow.ts";
import { Integrator } from "../../sim/continuous/integrator.ts";
import { paperFigure, RECIPES } from "../../sim/paper-figures.ts";
import { simulate } from "../../sim/run.ts";
import { root } from "../support/cli.ts";
import { cpuScenario, planOf } from "../support/fleets/fleets.ts";
import { cpuRing, MAPS, named, seeds, traced } from "../support/fleets/paper-fleets.ts";
import {
  bothWays,
  centered,
  complete,
  cpuProblem,
  cycle,
  iterate,
  mapOf,
  minus,
  norm,
  pulls,
  quadratics,
  ring,
  sum,
} from "../support/paper-formulas.ts";

const dot = (one, other) => sum(one.map((value, i) => value * other[i]));
const LAWS = ["link", "node"];

/** Twelve costs of unequal curvature, and a feasible state away from their optimum. */
function uneven(seed) {
  const random = new Random(seed);
  const draw = (least, most) => seeds(12).map(() => random.between(least, most));
  const problem = quadratics(draw(1, 4), draw(0, 50), 563);
  return { ...problem, state: minus(problem.start, centered(draw(-20, 20))) };
}

function quartics(seed, protocol, more = {}) {
  const random = new Random(seed);
  const agents = seeds(6).map((i) => ({
    id: `s${i}`,
    cost: { type: "quartic", weight: random.between(0.3, 1), center: random.between(-2, 4) },
    ...more,
  }));
  return { total: 20, agents, network: { topology: "ring" }, protocol };
}

describe("section 1, the problem", () => {
  test("Lemma 1: at the optimum all gradients are equal", () => {
    const scenario = quartics(1);
    const { shares, price } = optimumOf(planOf(scenario).problem);
    for (const [i, { cost }] of scenario.agents.entries())
      expect(4 * cost.weight * (shares[i] - cost.center) ** 3).toBeCloseTo(price, 8);
  });

  test("Remark 1: under a weighted sum the gradients are in the ratio of the coefficients", () => {
    const coefficients = [1, 3, 0.7, 2.5];
    const agents = coefficients.map((coefficient, i) => ({
      id: `s${i}`,
      cost: { type: "quadratic", a: 1 + i, b: -3 },
      coefficient,
    }));
    const result = simulate(planOf({ total: 100, agents, epsilon: 1e-4 }));
    const y = result.agents.map(({ setpoint }) => Number(setpoint));
    for (const [i, coefficient] of coefficients.entries())
      expect((2 * (1 + i) * y[i] - 3) / coefficient).toBeCloseTo(result.price, 3);
    expect(dot(coefficients, y)).toBeLessThanOrEqual(100);
    expect(dot(coefficients, y)).toBeCloseTo(100, 4);
  });
});

describe("section 2, the two laws", () => {
  const smooth = [
    { type: "linear" },
    { type: "saturation", level: 500 },
    { type: "sign-power", mu1: 1, mu2: 1.2 },
  ];

  test.each(LAWS)(
    "Lemma 2: the %s law reaches the optimum under a rising, sector-bound map, in rounds and in time",
    (law) => {
      for (const map of smooth) {
        const plan = planOf({ ...quartics(2, { law, map }), channel: { bits: 26 } });
        const result = simulate(plan);
        const [flowed] = flowOf(plan, [3 * result.rounds]);
        expect(result.status).toBe("settled");
        expect(result.error).toBeLessThan(1e-4);
        expect(norm(minus(flowed, optimumOf(plan.problem).shares))).toBeLessThan(1e-4);
      }
    },
  );

  test("Lemma 2 fails for the link law where a sector-bound map has flat parts", () => {
    const problem = cpuProblem(cpuScenario(1));
    for (const map of [
      { type: "log", q: 0.125 },
      { type: "saturation", level: 20 },
    ]) {
      const states = iterate({ ...problem, h: mapOf(map), step: 0.02, arcs: ring(12) }, 4000);
      expect(Math.min(...states.map(problem.error))).toBeGreaterThan(0.1);
    }
  });

  test("Lemma 3: a cost lies between two parabolas, of v and of u", () => {
    const scenario = quartics(3, {}, { min: 4.5, max: 9 });
    const { u, v } = forecastOf(planOf({ ...scenario, total: 40, events: [{ atMs: 1, total: 41 }] }));
    const random = new Random(3);
    expect(v).toBeGreaterThan(0);
    for (const { cost } of scenario.agents.flatMap((agent) => Array(50).fill(agent))) {
      const [x, y] = [random.between(4.5, 9) - cost.center, random.between(4.5, 9) - cost.center];
      const aboveTangent = cost.weight * (x ** 4 - y ** 4 - 4 * y ** 3 * (x - y));
      expect(aboveTangent).toBeGreaterThanOrEqual(v * (x - y) ** 2);
      expect(aboveTangent).toBeLessThanOrEqual(u * (x - y) ** 2);
    }
  });

  test("Lemma 5 and the Laplacian's bounds hold on a weight-balanced graph, with the λ of its symmetric part", () => {
    const arcs = [...cycle(12), [0, 4, 2], [4, 8, 2], [8, 0, 2]];
    const { lambda2, lambdaN } = planOf(
      cpuScenario(1, { network: { links: named(arcs), directed: true } }),
    ).spectrum;
    const form = (z) =>
      -dot(
        z,
        pulls("link", (value) => value, arcs, z),
      );
    for (const { state } of seeds(50).map(uneven)) {
      const size = norm(centered(state)) ** 2;
      expect(form(state)).toBeCloseTo(form(centered(state)), 6);
      expect(form(state)).toBeGreaterThanOrEqual(lambda2 * size);
      expect(form(state)).toBeLessThanOrEqual(lambdaN * size);
    }
  });

  const rateOf = ({ u, v }, { lambda2, lambdaN }, step) =>
    1 - step * v * (lambda2 - (u / 2) * lambdaN ** 2 * step);

  /** The worst ratio of two residuals a window apart, and the paper's bound on it, at a part of its greatest step. */
  function rates(network, arcs, part, window = 1) {
    const scenario = cpuScenario(1, { network, protocol: { map: { type: "linear" } } });
    const forecast = forecastOf(planOf(scenario));
    const problem = cpuProblem(scenario);
    const step = part * forecast.paperStep;
    const residuals = iterate({ ...problem, step, arcs }, 12 * window).map(problem.residual);
    const worst = Math.max(...residuals.slice(window).map((residual, round) => residual / residuals[round]));
    return { worst, claimed: rateOf(problem, forecast, step), forecast };
  }

  test.each([0.1, 0.5, 1])("the step bound and the rate hold on a ring, at %d of the bound", (part) => {
    const { worst, claimed, forecast } = rates({ topology: "ring" }, ring(12), part);
    expect(worst).toBeLessThan(claimed);
    expect(forecast.paperStep).toBeCloseTo((2 - Math.sqrt(3)) / 8, 9);
    expect(forecast.paperRate).toBeCloseTo(1 - (2 - Math.sqrt(3)) ** 2 / 32, 9);
  });

  test("the step bound and the rate fail on a complete graph", () => {
    const { worst, claimed } = rates({ topology: "complete" }, complete(12), 0.9);
    expect(claimed).toBeLessThan(1);
    expect(worst).toBeCloseTo(2.6 ** 2, 6);
  });

  test("the rate holds over a window of a ring in three parts, and fails over one of a complete graph", () => {
    const over = (lists, part) =>
      rates(
        { schedule: lists.map(named) },
        (round) => bothWays(lists[round % lists.length]),
        part,
        lists.length,
      );
    const thirds = over(
      [0, 1, 2].map((turn) => cycle(12).filter(([i]) => i % 3 === turn)),
      0.5,
    );
    expect(thirds.worst).toBeLessThan(thirds.claimed);
    const bursts = over([complete(12).filter(([i, j]) => i < j), []], 0.9);
    expect(bursts.claimed).toBeLessThan(1);
    expect(bursts.worst).toBeGreaterThan(1);
  });

  test.each([0.5, 1, 10])(
    "softplus lies above the plain penalty by at most 1/μ, and in fact ln 2/μ: μ = %d",
    (mu) => {
      const { value } = wallOf({ type: "penalty", shape: "softplus", c: 1, mu });
      const gaps = seeds(401).map((i) => value(i / 10 - 20) - Math.max(0, i / 10 - 20));
      expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0);
      expect(Math.max(...gaps)).toBeCloseTo(Math.LN2 / mu, 12);
    },
  );

  test.each(["log", "inverse"])(
    "the %s barrier is convex and has no bound at the limit, and a small c shifts the optimum little",
    (shape) => {
      const { value, curvature } = wallOf({ type: "barrier", shape, c: 1 });
      expect(Math.min(...[-100, -1, -1e-9].map(curvature))).toBeGreaterThan(0);
      expect(value(0)).toBe(Infinity);
      const shifts = [10, 0.1, 0.001].map((c) => {
        const scenario = cpuScenario(1, { protocol: { limits: { type: "barrier", shape, c } } });
        for (const agent of scenario.agents) agent.max = 55;
        return simulate(planOf(scenario), { rounds: 0 }).soft.shift;
      });
      expect(shifts[1]).toBeLessThan(shifts[0] / 5);
      expect(shifts[2]).toBeLessThan(shifts[1] / 5);
    },
  );

  test.each(LAWS)("Lemma 4: the %s law keeps the sum under any odd map, in rounds and in time", (law) => {
    for (const map of MAPS) {
      const problem = uneven(4);
      for (const shares of iterate({ ...problem, law, h: mapOf(map), step: 0.01, arcs: ring(12) }, 50))
        expect(sum(shares)).toBeCloseTo(563, 9);
      for (const shares of flowOf(planOf(cpuScenario(4, { protocol: { law, map } })), [0.5, 7, 20]))
        expect(sum(shares)).toBeCloseTo(563, 9);
    }
  });

  test("Corollary 1: on a directed graph only the link law keeps the sum, and only if the weights balance", () => {
    const drift = (law, arcs) =>
      Math.abs(
        sum(iterate({ ...uneven(5), law, h: mapOf({ type: "log", q: 1 }), step: 0.05, arcs }, 5).at(-1)) -
          563,
      );
    expect(drift("link", cycle(12))).toBeLessThan(1e-9);
    expect(drift("link", [...cycle(12), [0, 5, 1]])).toBeGreaterThan(0.1);
    expect(drift("node", cycle(12))).toBeGreaterThan(0.1);
  });
});

describe("section 3, quantization", () => {
  test("the logarithmic map is sector-bound, by e^(±q/2), and the uniform one is not", () => {
    for (const q of [0.125, 1]) {
      const ratios = seeds(2000)
        .map((i) => 1.01 ** (i - 1500))
        .map((z) => mapOf({ type: "log", q })(z) / z);
      const [least, most] = forecastOf(
        planOf(cpuRing(12, 1, { law: "node", map: { type: "log", q } })),
      ).sector;
      expect(least).toBeGreaterThanOrEqual(1 - q / 2);
      expect(Math.min(...ratios) / least).toBeCloseTo(1.001, 2);
      expect(Math.max(...ratios) / most).toBeCloseTo(0.999, 2);
    }
    expect(mapOf({ type: "uniform", q: 1 })(0.49)).toBe(0);
  });

  test("‖ξ‖ is not ‖∇F − ∇F*‖, since the identity is no Laplacian; but it is no greater, which is all that ε needs", () => {
    for (const { state, gradient, price } of seeds(50).map(uneven)) {
      const gradients = state.map(gradient);
      expect(norm(centered(gradients))).toBeLessThan(norm(gradients.map((value) => value - price)) - 1e-6);
    }
  });

  test("Lemma 6: the residual and the error are bound by each other and by ‖ξ‖", () => {
    for (const { state, gradient, residual, error, u, v } of seeds(50).map(uneven)) {
      const xi = norm(centered(state.map(gradient)));
      for (const [least, value, most] of [
        [xi ** 2 / (4 * u), residual(state), xi ** 2 / (4 * v)],
        [v * error(state) ** 2, residual(state), u * error(state) ** 2],
        [xi / (2 * u), error(state), xi / (2 * v)],
      ]) {
        expect(value).toBeGreaterThan(least);
        expect(value).toBeLessThan(most);
      }
    }
  });

  test.each([0.125, 1])("the link law ends within ε = √n·q/(4v): q = %d", (q) => {
    for (const problem of seeds(50).map((seed) => cpuProblem(cpuScenario(seed)))) {
      const last = iterate(
        { ...problem, h: mapOf({ type: "uniform", q }), step: 0.02, arcs: ring(12) },
        1200,
      ).at(-1);
      expect(problem.error(last)).toBeLessThan((Math.sqrt(12) * q) / 4);
    }
  });

  test("Remark 2: costs need not be quadratic", () => {
    expect(simulate(planOf(quartics(6)))).toMatchObject({ status: "settled", failures: [] });
  });
});

describe("section 4, the examples", () => {
  const signPower = { type: "sign-power", mu1: 0.5, mu2: 1.3 };

  test("ż = sgn^μ₁(z) + sgn^μ₂(z) runs away as printed; with a minus sign it ends in a fixed time", () => {
    const h = mapOf(signPower);
    const sizeAt = (sign, start, time) => {
      const integrator = new Integrator(Float64Array.of(start), {
        tolerance: 1e-8,
        leastStep: 1e-4,
      });
      integrator.advanceTo(time, ([z], rates) => rates.set([sign * h(z)]));
      return Math.abs(integrator.state[0]);
    };
    expect(sizeAt(1, 1, 1)).toBeGreaterThan(5);
    for (const start of [1, 1e3, 1e9])
      expect(sizeAt(-1, start, 1 / (1 - 0.5) + 1 / (1.3 - 1))).toBeLessThan(1e-6);
  });

  test("the sign maps converge in a fixed time from any start, and the linear law does not", () => {
    const timeFrom = (map, distance) => {
      const h = mapOf(map);
      const start = Float64Array.from([3, 1, -1, -3], (part) => part * distance);
      const integrator = new Integrator(start, { tolerance: 1e-8, leastStep: 1e-5 });
      while (norm(integrator.state) > 1e-6)
        integrator.advanceTo(integrator.time + 0.05, (shares, rates) =>
          rates.set(pulls("node", h, ring(4), [...shares])),
        );
      return integrator.time;
    };
    const distances = [1e3, 1e6, 1e9];
    const [signed, linear] = [signPower, { type: "linear" }].map((map) =>
      distances.map((distance) => timeFrom(map, distance)),
    );
    expect(signed[2]).toBeLessThan(signed[1] * 1.03);
    expect(signed[2]).toBeLessThan(linear[0] / 3);
    expect(linear[2] - linear[1]).toBeCloseTo(Math.log(1000) / 2, 0);
  });

  test.each([signPower, { type: "single-bit" }])(
    "in rounds the $type map chatters, and less at a smaller step",
    (map) => {
      const errors = [0.04, 0.01].map((step) => {
        const { result } = traced(
          { ...cpuRing(6, 1, { law: "node", map, step }), channel: { bits: 24 } },
          6000,
        );
        expect(result).toMatchObject({ status: "round-limit", failures: [], epsilon: null });
        expect(result.warnings.join()).toMatch(/chatters by nature/);
        return result.error;
      });
      expect(errors[1]).toBeLessThan(errors[0] / 2);
    },
  );

  async function endsOf(name) {
    const recipe = RECIPES.find((one) => one.name === name);
    const loaded = await loadScenario(`${root}/examples/paper/${recipe.example}.yaml`, {});
    const { runs, bounds } = paperFigure({ ...recipe, rounds: Math.min(recipe.rounds, 20_000) }, loaded);
    return {
      ends: runs.map(({ points }) => points.at(-1)[1]),
      first: runs[0].points[0][1],
      bounds: bounds.map(({ value }) => value),
    };
  }

  test("Figure 1, left: uniform levels leave a residual; it is under the ε line for the link law alone", async () => {
    const { ends, bounds } = await endsOf("uniform");
    expect(bounds).toEqual([Math.sqrt(12) / 4, Math.sqrt(12) / 32]);
    expect(ends.map((error, i) => error < bounds[i >> 1])).toEqual([false, true, false, true]);
  });

  test("Figure 1, right: logarithmic levels leave none under the node law", async () => {
    const [node, link] = (await endsOf("logarithmic")).ends;
    expect(node).toBeLessThan(1e-5);
    expect(link).toBeGreaterThan(10);
  });

  test("Figure 2, left: saturation converges, behind the linear law", async () => {
    const { ends, first } = await endsOf("saturation");
    expect(ends[1]).toBeGreaterThan(ends[0]);
    expect(ends[1]).toBeLessThan(first / 20);
  });

  test("Figure 2, right: both sign maps are ahead of the linear law, and that of single-bit", async () => {
    const [linear, gentle, steep, singleBit] = (await endsOf("sign-based")).ends;
    expect([steep, gentle, linear, singleBit]).toEqual(
      [linear, gentle, steep, singleBit].toSorted((a, b) => a - b),
    );
  });
});
