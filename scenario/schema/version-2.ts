/** The fields that version 2 adds to the format. */

import Big from "big.js";
import * as z from "zod";
import { InputError } from "../input-error.ts";
import { keysOf } from "../reading-path.ts";
import { DEFAULTS, type FieldPath, type Locate, type Scenario } from "../scenario.ts";
import { demand, output } from "./devices.ts";
import { amount, durationMs, positive, real } from "./fields.ts";
import { reading } from "./topics.ts";

const MOST_ADDED_READINGS = 64;

const meterReading = {
  ...reading,
  scale: amount
    .refine((text) => text !== "0", "must be above or below 0")
    .optional()
    .describe("The value is multiplied by this; 1 unless given."),
};

export const AGENT_FIELDS_2 = {
  priority: real(z.number().int())
    .optional()
    .describe("A higher one gets up to its max before a lower one gets more than its min; 0 unless given."),
  weight: real(z.number().positive().max(1e6))
    .refine((weight) => !(weight > 0 && weight < 1e-6), "must be at least 0.000001")
    .optional()
    .describe("Without costs, shares of one priority go by weight as far as limits allow; 1 unless given."),
  followMs: durationMs(0)
    .optional()
    .describe("How long the device may go on drawing after its setpoint fell; 0 unless given."),
  restMs: durationMs(0)
    .optional()
    .describe(
      `Once stopped by the fleet, it stays off this long; with minOn, ${DEFAULTS.restMs} unless given.`,
    ),
  output: output.optional().describe("Where a Node agent publishes each setpoint."),
  demand: demand
    .optional()
    .describe(
      "Where a Node agent hears its device's max: a number, true for the planned max, or false for idle.",
    ),
};

export const SCENARIO_FIELDS_2 = {
  meter: z
    .strictObject({
      ...meterReading,
      offset: amount.optional().describe("Added to scale·value; 0 unless given."),
      add: z
        .array(z.strictObject(meterReading))
        .max(MOST_ADDED_READINGS)
        .optional()
        .describe("More readings to add, such as the fleet's own measured draw. They time out alike."),
      timeoutMs: durationMs(1)
        .optional()
        .describe(`A reading counts for this long; ${DEFAULTS.meterTimeoutMs} unless given.`),
      fallback: amount
        .optional()
        .describe("The total while a reading is missing; the sum of the mins unless given."),
      reactMs: durationMs(1)
        .optional()
        .describe(
          `A board that hears a lower total holds to it within this; ${DEFAULTS.reactMs} unless given.`,
        ),
    })
    .optional()
    .describe("The total is offset + scale·value, cut to [0, total]."),
  rotateMs: durationMs(0)
    .optional()
    .describe(
      `Equals that cannot all be on take turns this long; ${DEFAULTS.rotateMs} unless given, 0 for never.`,
    ),
};

export const TIMING_FIELDS_2 = {
  wearMs: positive.optional().describe("The mean gap between records that the flash can bear for good."),
};

export function needsVersion2(place: string, what: string): InputError {
  return new InputError(
    `${place}: ${what} needs version 2, and this scenario is version 1. Add "version: 2" or --scenario-version 2. ` +
      'If its fleet runs already, see what would change with "sumkeep upgrade" first.',
  );
}

export function checkVersionOfFields(
  scenario: { version?: number; agents: object[]; timing?: object },
  locate: Locate,
): void {
  if (scenario.version === 2) return;
  function refuseAny(fields: string[], holder: object, path: FieldPath): void {
    const field = fields.find((name) => (holder as Record<string, unknown>)[name] !== undefined);
    if (field) throw needsVersion2(locate([...path, field]), field);
  }
  refuseAny(Object.keys(SCENARIO_FIELDS_2), scenario, []);
  refuseAny(Object.keys(TIMING_FIELDS_2), scenario.timing ?? {}, ["timing"]);
  const ofAgents = Object.keys(AGENT_FIELDS_2);
  for (const [index, agent] of scenario.agents.entries()) refuseAny(ofAgents, agent, ["agents", index]);
}

export function checkMeter({ meter, total }: Scenario, locate: Locate): void {
  if (!meter) return;
  if (new Big(total).lte(0)) {
    throw new InputError(
      `${locate(["total"])}: with a meter, the total is the most that there ever is. It must be above 0, but is ${total}.`,
    );
  }
  const { fallback = "0", add = [] } = meter;
  if (new Big(fallback).lt(0) || new Big(fallback).gt(total)) {
    throw new InputError(
      `${locate(["meter", "fallback"])}: meter.fallback must be from 0 to the total (${total}), but is ${fallback}.`,
    );
  }
  const sources = [meter, ...add].map((each) => JSON.stringify([each.topic, keysOf(each.path)]));
  const twice = sources.findIndex((source, at) => sources.indexOf(source) < at) - 1;
  if (twice >= 0) {
    throw new InputError(
      `${locate(["meter", "add", twice])}: meter.add[${twice}] has the topic and path of an earlier reading, which would count twice. Delete it, or correct its path.`,
    );
  }
}
