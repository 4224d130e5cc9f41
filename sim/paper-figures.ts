/** The runs behind the paper's four plots: its two example scenarios, each under several laws and maps. */
import { SHARE } from "../firmware/optimizer/layout.ts";
import { distance } from "../grade/grade.ts";
import { aimedOptimumOf } from "../grade/optimum.ts";
import { theoryOf } from "../grade/theory.ts";
import { Lockstep } from "../plan/lockstep.ts";
import { makePlan } from "../plan/make-plan.ts";
import { costAt } from "../plan/problem/problem.ts";
import type { GradientMap, Law, LoadedScenario } from "../scenario/scenario.ts";

export interface PaperRun {
  label: string;
  /** [round, residual] */
  points: [number, number][];
}

export interface PaperFigure {
  name: string;
  title: string;
  residual: "distance" | "cost";
  runs: PaperRun[];
  bounds: { label: string; value: number }[];
}

type Variant = [label: string, law: Law, map: GradientMap];

interface Recipe extends Pick<PaperFigure, "name" | "title" | "residual"> {
  example: "cpu" | "quartic";
  rounds: number;
  variants: Variant[];
}

const POINTS = 400;
const LINEAR: Variant = ["linear", "node", { type: "linear" }];

const signPower = (mu1: number, mu2: number): Variant => [
  `μ₁ = ${mu1}, μ₂ = ${mu2}`,
  "node",
  { type: "sign-power", mu1, mu2 },
];

export const RECIPES: Recipe[] = [
  {
    name: "uniform",
    title: "Uniform quantization",
    example: "cpu",
    residual: "distance",
    rounds: 400,
    variants: [
      ["node law, q = 1", "node", { type: "uniform", q: 1 }],
      ["link law, q = 1", "link", { type: "uniform", q: 1 }],
      ["node law, q = 0.125", "node", { type: "uniform", q: 0.125 }],
      ["link law, q = 0.125", "link", { type: "uniform", q: 0.125 }],
    ],
  },
  {
    name: "logarithmic",
    title: "Logarithmic quantization",
    example: "cpu",
    residual: "distance",
    rounds: 800,
    variants: [
      ["node law, q = 1", "node", { type: "log", q: 1 }],
      ["link law, q = 1", "link", { type: "log", q: 1 }],
    ],
  },
  {
    name: "saturation",
    title: "Saturation against linear",
    example: "quartic",
    residual: "cost",
    rounds: 8000,
    variants: [LINEAR, ["saturation at 20", "node", { type: "saturation", level: 20 }]],
  },
  {
    name: "sign-based",
    title: "Sign-based maps against linear and single-bit",
    example: "quartic",
    residual: "cost",
    rounds: 80_000,
    variants: [
      LINEAR,
      signPower(0.5, 1.3),
      signPower(0.3, 1.7),
      ["single-bit", "node", { type: "single-bit" }],
    ],
  },
];

/** Residuals are those of the problem with its penalty, as in the paper. */
export function paperFigure(recipe: Recipe, loaded: LoadedScenario): PaperFigure {
  const { name, title, residual, rounds, variants } = recipe;
  const plans = variants.map(([, law, map]) =>
    makePlan({
      ...loaded,
      scenario: { ...loaded.scenario, protocol: { ...loaded.scenario.protocol, law, map } },
    }),
  );
  const runs = plans.map((plan, at): PaperRun => {
    const aim = plan.ranges.bounded;
    const optimum = aimedOptimumOf(plan);
    const fleet = new Lockstep(plan);
    const points = Array.from({ length: POINTS + 1 }, (_, i): [number, number] => {
      const round = (i * rounds) / POINTS;
      while (fleet.rounds < round && !fleet.atRest) fleet.round();
      const shares = fleet.column(SHARE).map((units) => units * plan.scale.unit);
      return [round, residual === "cost" ? costAt(aim, shares) - optimum.cost : distance(shares, optimum)];
    });
    return { label: variants[at][0], points };
  });
  const claimed = new Map(plans.map((plan) => [plan.curve?.q ?? plan.scale.q, theoryOf(plan).paperEpsilon]));
  const bounds = [...claimed].flatMap(([q, value]) => (value ? { label: `ε at q = ${q}`, value } : []));
  return { name, title, residual, runs, bounds };
}
