/** The scenario format. Checks, table columns and schema/scenario.schema.json all follow from this file. */

import { z } from "zod";
import { amount, count, label, positive, real } from "./fields.ts";

export const FORMAT_VERSION = 1;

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
]);

export const agentSchema = z.strictObject({
  id: label.describe("A name that no other agent has."),
  cost: cost.describe("What a share of x costs this agent. It must be convex."),
  min: amount.optional().describe("The lowest setpoint."),
  max: amount.optional().describe("The highest setpoint."),
  start: amount.optional().describe("The first share. Without starts, the planner spreads the total."),
  step: amount.optional().describe("The device takes only multiples of this; the setpoint rounds down."),
  minOn: amount.optional().describe("The device is off, at 0, or uses at least this."),
  standby: z.boolean().optional().describe("Not a member at first: its place is kept for it to join."),
});

const event = z.strictObject({
  atMs: real(z.number().min(0)).describe("When, in milliseconds from the start."),
  total: amount.optional().describe("The new total."),
  agent: label.optional().describe("The id of the agent that changes."),
  cost: cost.optional().describe("Its new cost."),
  min: amount.optional().describe("Its new min."),
  max: amount.optional().describe("Its new max."),
  action: z.enum(["join", "leave", "release"]).optional().describe("It comes, goes, or is declared off."),
});

const links = z.array(z.tuple([label, label, positive.optional()]).describe("[id, id, weight?]"));

const network = z.strictObject({
  topology: z
    .enum(["ring", "line", "star", "grid", "complete", "expander"])
    .optional()
    .describe("A graph over the agents, in the file's order."),
  links: links.optional().describe("The links, one by one."),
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
]);

const limits = z.discriminatedUnion("type", [z.strictObject({ type: z.literal("hard") })]);

const belowOne = real(z.number().min(0).lt(1));

const protocol = z.strictObject({
  law: z.enum(["link"]).optional().describe("The update rule."),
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
});

export const scenarioSchema = z
  .strictObject({
    $schema: z.string().optional().describe("Where an editor finds this schema."),
    version: real()
      .pipe(z.literal(FORMAT_VERSION))
      .optional()
      .describe("The format's version; a file without one is version 1."),
    name: label.optional().describe("Keeps this fleet's topics apart from others on the same broker."),
    unit: label.optional().describe("Shown after amounts, such as A or MW."),
    total: amount.describe("The amount to split."),
    agents: z.array(agentSchema).min(1).describe("Those who share the total."),
    epsilon: positive.optional().describe("The wanted bound on ‖shares − optimum‖₂."),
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
    events: z.array(event).optional().describe("Changes to the running fleet."),
    keeper: label.optional().describe("The id of the board that stores the total; the first, unless given."),
    membership: z
      .enum(["fixed", "open", "releasable"])
      .optional()
      .describe("open: boards may join and leave. releasable: a dead board's share may also be released."),
    timing: timing.optional().describe("The agents' timers, in milliseconds."),
  })
  .meta({ title: "Sumkeep scenario" });

/** The JSON Schema of what a user may write for `schema`. */
export function toJsonSchema(schema: z.ZodType): z.core.JSONSchema.JSONSchema {
  return z.toJSONSchema(schema, { io: "input", target: "draft-7" });
}
