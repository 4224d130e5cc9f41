/** All that the planner has settled for a fleet. */
import type { LawTuning } from "../firmware/optimizer/laws/tuning.ts";
import type { SoftTuning } from "../firmware/optimizer/limits/soft.ts";
import type { FleetSettings } from "../firmware/v1/settings.ts";
import type { Amount, Fault, Scenario, SoftLimits } from "../scenario/scenario.ts";
import type { Membership } from "./events.ts";
import type { Graph } from "./graph/graph.ts";
import type { Spectrum } from "./graph/topologies.ts";
import type { Coding, Curve } from "./maps/curve.ts";
import type { Scale } from "./numerics/scale.ts";
import type { Problem } from "./problem/problem.ts";
import type { Ranges } from "./problem/ranges.ts";
import type { Site } from "./sites/site.ts";
import type { Steps } from "./tuning/steps.ts";
import type { Units } from "./tuning/units.ts";

/** What the planner chose for the proximal law, beside the steps and the scale. */
export interface Proximal {
  map: "uniform" | "adaptive";
  /** The rounds to silence in the planner's own trial, if that was of the whole fleet and came to rest. */
  rounds?: number;
}

export interface Plan extends Units {
  /** Its events are the changes alone. */
  scenario: Scenario;
  /** The events that are faults. Nothing else in a plan depends on them. */
  faults: Fault[];
  /** With finite limits; see `Ranges.bounded`. */
  problem: Problem;
  /** Of what the fleet minimizes, which under soft limits is not `problem`. */
  ranges: Ranges;
  soft?: SoftLimits;
  /** Each agent's, where any has one. `scenario` and `problem` are in shares, with these multiplied in. */
  coefficients?: (Amount | undefined)[];
  /** Absent for the plain link law on uniform levels. */
  curve?: Curve & Coding;
  /** Where the boards exchange offers in place of gradients. Steps, gains, levels and cost terms are then empty. */
  site?: Site;
  /** Absent under the plain law. */
  proximal?: Proximal;
  /** Why the running fleet cannot be changed, if so. */
  obstacleToChange?: string;
  graph: Graph;
  spectrum: Spectrum;
  steps: Steps;
  scale: Scale;
  /** Gradient bits in a frame. */
  bits: number;
  /** At rest, each gradient is within this many levels of the common symbol. */
  restLevels: number;
  /** The bound on ‖shares − optimum of `ranges.bounded`‖₂ at rest, or null where the costs or the map allow none. */
  epsilon: number | null;
  /** The least size against which a gap in cost is measured. */
  costScale: number;
  fleet: FleetSettings & Partial<LawTuning & SoftTuning>;
  /** Each agent's cost terms, `costCells` apiece. */
  costTerms: Float64Array;
  costCells: number;
  /** For each link end. */
  gains: Float64Array;
  /** For each link end, the term that a law other than the plain link law needs; see LAW in the layout. */
  lawTerms?: Float64Array;
  marginUnits: number;
  membership: Membership;
  warnings: string[];
}
