/** The format of a scenario with several resources. */
import * as z from "zod";
import { InputError } from "../input-error.ts";
import type { Locate } from "../scenario.ts";
import { isRecord, type Source } from "../source.ts";
import { checkFleet, checkIds, uncheckedAgents } from "./check.ts";
import { amount, label, real } from "./fields.ts";
import { scenarioSchema } from "./schema.ts";

/** A board's work in a round grows with the square of its setpoints. */
const MOST_RESOURCES = 8;
const MOST_SETPOINTS = 16;
const MOST_CONSTRAINTS = 32;

const listOf = <Item>(item: z.ZodType<Item>): z.ZodType<Item[]> => z.array(item).min(1).max(MOST_SETPOINTS);

const numbers = listOf(real());

const curvature = listOf(
  z.union([real(), numbers], { error: "must be a number, or a row of numbers" }),
).describe("The factors of y₁², y₂², …; or the rows of a matrix A, for yᵀ·A·y.");

const slopes = numbers.describe("The factors of y₁, y₂, …");

const agentSchema = z.strictObject({
  id: label.describe("A name that no other agent has."),
  cost: z
    .strictObject({
      type: z.literal("quadratic"),
      a: curvature,
      b: slopes.optional(),
      c: real().default(0).describe("The fixed cost."),
    })
    .describe("yᵀ·a·y + b·y + c, of the agent's setpoints y. It must be convex."),
  min: listOf(amount).describe("The lowest value of each setpoint."),
  max: listOf(amount).describe("The highest value of each setpoint."),
  start: listOf(amount).optional().describe("The first share of each resource."),
  constraints: z
    .array(z.strictObject({ a: curvature.optional(), b: slopes.optional(), max: real() }))
    .max(MOST_CONSTRAINTS)
    .optional()
    .describe("Each is yᵀ·a·y + b·y ≤ max, and must be convex."),
  coefficients: listOf(numbers)
    .optional()
    .describe("A row for each resource: how much of it a unit of each setpoint takes."),
});

const { $schema, version, name, network, timing } = scenarioSchema.shape;

const resourcesSchema = z
  .strictObject({
    $schema,
    version: version.meta({ enum: [1, "1"] }),
    name,
    resources: z
      .array(
        z.strictObject({
          id: label.describe("A name that no other resource has."),
          total: amount.describe("The amount to split."),
          unit: label.optional().describe("Shown after amounts, such as A or GB."),
        }),
      )
      .min(1)
      .max(MOST_RESOURCES)
      .describe("What is shared, each with its own total."),
    agents: z.array(agentSchema).min(2).describe("Those who share the totals."),
    network,
    timing,
  })
  .meta({ title: "Sumkeep scenario with several resources" });

/** What an editor should accept; schema/scenario.schema.json follows from it. */
export const anyScenarioSchema = z.union([scenarioSchema, resourcesSchema]);

export type ResourcesAgent = z.infer<typeof agentSchema>;
export type ResourcesScenario = Omit<z.infer<typeof resourcesSchema>, "$schema">;

export interface LoadedResourcesScenario {
  scenario: ResourcesScenario;
  locate: Locate;
  warnings: string[];
}

export const ONLY_VERSION_1 = "a scenario with several resources has only version 1.";

const PLANNED = "the planner chooses each resource's q, bits, step and resolution, under the link law";
const IDEAL = "the simulator runs them on an ideal channel only";
const FIXED = "their totals, costs and members are fixed";

/** Why a field or flag for one resource has no place here. */
const UNSUPPORTED: Record<string, string> = {
  total: "each resource has its own",
  unit: "each resource has its own",
  epsilon: "no ε is promised for them; the aim is a cost within 0.01% of the optimum",
  resolution: PLANNED,
  protocol: PLANNED,
  q: PLANNED,
  bits: PLANNED,
  channel: IDEAL,
  faults: IDEAL,
  seed: IDEAL,
  setpoints: "the simulator runs them without a clock, so a setpoint's changes have no times",
  events: FIXED,
  keeper: FIXED,
  membership: FIXED,
  meter: FIXED,
  rotateMs: "their devices are never off, so none takes turns",
};

/** `place` names the field or the flag. */
export function unsupported(field: string, place: string): InputError {
  const reason = UNSUPPORTED[field] ?? "it works on one total";
  return new InputError(`${place}: ${field} does not go with several resources: ${reason}. Leave it out.`);
}

const outline = resourcesSchema.extend({ agents: uncheckedAgents.min(2) });

export function checkResourcesScenario(source: Source): LoadedResourcesScenario {
  const { value, locate, warnings } = source;
  const field = Object.keys(UNSUPPORTED).find((key) => isRecord(value) && key in value);
  if (field) throw unsupported(field, locate([field]));
  const scenario = checkFleet(source, outline, agentSchema);
  if (scenario.version === 2)
    throw new InputError(`${locate(["version"])}: ${ONLY_VERSION_1} Leave the version out.`);
  checkIds(scenario.resources, "resource", locate);
  // Links that change or go one way would need the coupling's steps to be worked out anew.
  const extra = (["directed", "schedule"] as const).find((key) => scenario.network?.[key]);
  if (extra) {
    throw new InputError(
      `${locate(["network", extra])}: several resources need fixed links that work both ways. Leave ${extra} out.`,
    );
  }
  return { scenario, locate, warnings };
}
