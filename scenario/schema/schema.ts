/** The scenario format. Checks, table columns and schema/scenario.schema.json all follow from this file. */

import * as z from "zod";
import { epsilon } from "./epsilon.ts";
import { faultFields } from "./fault-fields.ts";
import { amount, count, label, positive, real } from "./fields.ts";
import { AGENT_FIELDS_2, SCENARIO_FIELDS_2, TIMING_FIELDS_2 } from "./version-2.ts";

export const NEWEST_VERSION = 2;

const MOST_COEFFICIENTS = 13;
export const MOST_POINTS = 1000;

const cost = z.discriminatedUnion("type", [
  z
    .strictObject({
      type: z.literal("quadratic"),
      a: real().describe("The factor of x²; 0 gives a linear cost."),
      b: real().default(0).describe("The factor of x."),
      c: real().default(0).describe("The fixed cost."),
    })
    .describe("a·x² + b·x + c"),
  z
    .strictObject({
      type: z.literal("cpu"),
      capacity: real().describe("The server's capacity."),
      workload: real().describe("The work that arrives at it."),
      occupied: real().default(0).describe("The work it already has."),
    })
    .describe("½·capacity·(x − (workload + occupied)/capacity)²"),
  z
    .strictObject({
      type: z.literal("quartic"),
      weight: real().describe("The factor."),
      center: real().describe("The share that costs nothing."),
    })
    .describe("weight·(x − center)⁴"),
  z
    .strictObject({
      type: z.literal("polynomial"),
      coefficients: z.array(real()).min(1).max(MOST_COEFFICIENTS).describe("Lowest power first."),
    })
    .describe("c₀ + c₁·x + c₂·x² + …"),
  z
    .strictObject({
      type: z.literal("piecewise"),
      points: z
        .array(z.tuple([real(), real()]))
        .min(2)
        .max(MOST_POINTS)
        .describe("[[x, cost], …], with x rising."),
    })
    .describe("Straight lines between points, which go on past the first and the last."),
  z
    .strictObject({
      type: z.literal("log"),
      weight: real().describe("The factor."),
      offset: real().default(0).describe("Added to the share."),
    })
    .describe("−weight·ln(x + offset)"),
  z
    .strictObject({
      type: z.literal("custom"),
      file: z
        .string()
        .min(1)
        .describe("Exports gradient(x, parameters). The path starts at the scenario's folder."),
      parameters: z.array(real()).default([]).describe("Passed to the gradient."),
    })
    .describe("A gradient in TypeScript. Planning the scenario runs that file."),
]);

export const agentSchema = z.strictObject({
  id: label.describe("A name that no other agent has."),
  cost: cost
    .optional()
    .describe(
      "What a share of x costs this agent. It must be convex. In version 2, all agents may go without.",
    ),
  min: amount.optional().describe("The lowest setpoint."),
  max: amount.optional().describe("The highest setpoint."),
  start: amount.optional().describe("The first share. Without starts, the planner spreads the total."),
  coefficient: amount
    .optional()
    .describe("a in Σ a·y = total. Cost, limits and setpoint are in y; the share is a·y."),
  step: amount.optional().describe("The device takes only multiples of this; the setpoint rounds down."),
  minOn: amount.optional().describe("The device is off, at 0, or uses at least this."),
  standby: z.boolean().optional().describe("Not a member at first: its place is kept for it to join."),
  ...AGENT_FIELDS_2,
});

export const eventSchema = z.strictObject({
  atMs: real(z.number().min(0)).describe("When, in milliseconds from the start."),
  total: amount.optional().describe("The new total."),
  agent: label.optional().describe("The id of the agent that changes."),
  cost: cost.optional().describe("Its new cost."),
  min: amount.optional().describe("Its new min."),
  max: amount.optional().describe("Its new max."),
  action: z.enum(["join", "leave", "release"]).optional().describe("It comes, goes, or is declared off."),
  direct: z.boolean().optional().describe("The board's own code makes the change, or a meter does."),
  ...faultFields,
});

const links = z.array(z.tuple([label, label, positive.optional()]).describe("[id, id, weight?]"));

const network = z.strictObject({
  topology: z
    .enum(["ring", "line", "star", "grid", "complete", "expander"])
    .optional()
    .describe("A graph over the agents, in the file's order."),
  links: links.optional().describe("The links, one by one."),
  directed: z.boolean().optional().describe("Each link leads only from its first agent to its second."),
  schedule: z.array(links).min(1).max(1000).optional().describe("The links of each round, taken in turn."),
});

const map = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("uniform"),
    q: positive.optional().describe("The gap between the quantizer's levels."),
  }),
  z
    .strictObject({
      type: z.literal("adaptive"),
      q: positive.optional().describe("The gap between the quantizer's levels."),
    })
    .describe("Uniform levels, sent in a shorter code."),
  z
    .strictObject({
      type: z.literal("log"),
      q: real(z.number().positive().max(4)).optional().describe("The gap between the levels' logarithms."),
    })
    .describe("sign(z)·exp(q·round(ln|z|/q))"),
  z.strictObject({ type: z.literal("linear") }).describe("z"),
  z
    .strictObject({
      type: z.literal("saturation"),
      level: positive.describe("The greatest size that passes."),
    })
    .describe("z, cut to ±level"),
  z
    .strictObject({
      type: z.literal("sign-power"),
      mu1: real(z.number().positive().max(1)).describe("The power that rules near zero."),
      mu2: real(z.number().min(1).max(4)).describe("The power that rules far from zero."),
    })
    .describe("sign(z)·(|z|^mu1 + |z|^mu2)"),
  z.strictObject({ type: z.literal("single-bit") }).describe("sign(z)"),
]);

const limits = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("hard") }).describe("Shares come to rest within the limits."),
  z
    .strictObject({
      type: z.literal("penalty"),
      shape: z.enum(["linear", "softplus", "power"]).describe("How the cost grows past a limit."),
      c: positive.default(1).describe("The penalty's factor."),
      mu: positive.optional().describe("For softplus: how sharp its corner is; 1 unless given."),
      kappa: real(z.number().int().min(2).max(8))
        .optional()
        .describe("For power: the exponent; 2 unless given."),
    })
    .describe("A cost for being past a limit. Shares may rest outside; setpoints may not."),
  z
    .strictObject({
      type: z.literal("barrier"),
      shape: z.enum(["log", "inverse"]).describe("How the cost grows toward a limit."),
      c: positive.default(1).describe("The barrier's factor."),
    })
    .describe("A cost for being near a limit. Shares never reach one."),
]);

const belowOne = real(z.number().min(0).lt(1));

const protocol = z.strictObject({
  law: z.enum(["link", "node"]).optional().describe("The update rule."),
  map: map.optional().describe("What a link does to a gradient."),
  step: positive.optional().describe("η, used as given."),
  momentum: belowOne.optional().describe("The part of a link's last transfer that is repeated."),
  limits: limits.optional().describe("How each min and max is kept."),
});

const delayMs = real(z.number().min(0));

const channel = z.strictObject({
  bits: real(z.number().int().min(1)).optional().describe("Gradient bits in a frame."),
  loss: belowOne.optional().describe("The chance that a frame is lost."),
  duplicate: real(z.number().min(0).max(1)).optional().describe("The chance that a frame arrives twice."),
  delayMs: z
    .tuple([delayMs, delayMs])
    .refine(([least, most]) => least <= most, "must give the least delay first")
    .optional()
    .describe("[least, most]"),
});

const faults = z.strictObject({
  powerCuts: count.optional().describe("One board loses power, perhaps during a flash write."),
  blackouts: count.optional().describe("Every board loses power at once."),
  partitions: count.optional().describe("Links are cut, in one direction or both."),
  wipes: count.optional().describe("One board loses power and its flash."),
});

const timing = z.strictObject({
  retryMs: positive.optional().describe("The wait before asking again for a frame."),
  timeoutMs: positive.optional().describe("The silence after which rounds go on without a neighbor."),
  heartbeatMs: positive.optional().describe("The gap between frames on a link at rest."),
  storeMs: positive.optional().describe("The least gap between flash writes."),
  ...TIMING_FIELDS_2,
});

export const scenarioSchema = z
  .strictObject({
    $schema: z.string().optional().describe("Where an editor finds this schema."),
    version: real()
      .pipe(z.literal([1, NEWEST_VERSION]))
      .meta({ enum: [1, 2, "1", "2"] })
      .optional()
      .describe("The format's version; a file without one is version 1."),
    name: label.optional().describe("Keeps this fleet's topics apart from others on the same broker."),
    unit: label.optional().describe("Shown after amounts, such as A or MW."),
    total: amount.describe("The amount to split."),
    agents: z.array(agentSchema).min(1).describe("Those who share the total."),
    epsilon: epsilon
      .optional()
      .describe("The wanted bound on ‖shares − optimum‖₂: a distance, or a part of the total such as 1%."),
    resolution: amount
      .refine((text) => /^(10*|0\.0*1)$/.test(text), "must be a power of ten such as 0.001")
      .optional()
      .describe("The smallest step of a share: a power of ten."),
    seed: count.optional().describe("Fixes every random choice."),
    network: network.optional().describe("Who talks to whom."),
    protocol: protocol
      .optional()
      .describe("How agents move their shares. The planner chooses what is left out."),
    channel: channel.optional().describe("What links carry, and how they fail. Without it they are ideal."),
    faults: faults.optional().describe("How many of each fault the simulator injects, at seeded times."),
    events: z.array(eventSchema).optional().describe("Changes to the running fleet, and faults."),
    keeper: label
      .optional()
      .describe("Version 1 only: the id of the board that stores the total; the first, unless given."),
    membership: z
      .enum(["fixed", "open", "releasable"])
      .optional()
      .describe("open: boards may join and leave. releasable: a dead board's share may also be released."),
    timing: timing.optional().describe("The agents' timers, in milliseconds."),
    ...SCENARIO_FIELDS_2,
  })
  .meta({
    title: "Sumkeep scenario",
    not: { required: ["version", "keeper"], properties: { version: { enum: [2, "2"] } } },
  });

/** The JSON Schema of what a user may write for `schema`. */
export function toJsonSchema(schema: z.ZodType): z.core.JSONSchema.JSONSchema {
  return z.toJSONSchema(schema, { io: "input", target: "draft-7" });
}
