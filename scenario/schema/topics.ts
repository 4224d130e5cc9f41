/** The MQTT topics that a scenario names: of its meter, and of its devices. */

import * as z from "zod";
import { fleetTopic } from "../fleet-name.ts";
import { InputError } from "../input-error.ts";
import { READING_PATH } from "../reading-path.ts";
import type { FieldPath, Locate, Scenario } from "../scenario.ts";
import { show } from "../wording.ts";
import { label } from "./fields.ts";

/** MQTT allows 65,535 bytes, but every board holds its meter's topics in RAM. */
const MOST_CHARACTERS = 256;

/** A broker may drop a client that sends a control character or a noncharacter (MQTT 3.1.1, 1.5.3). */
const UNSENDABLE = /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u;

export const topic = z
  .string()
  .max(MOST_CHARACTERS)
  .refine((text) => text !== "", "must name a topic")
  .refine((text) => text === text.trim(), "must have no space at either end")
  .refine((text) => !UNSENDABLE.test(text), "must be one line without control characters")
  .refine((text) => !/[+#]/.test(text), "must be one topic, without the wildcards + and #")
  .refine(
    (text) => !/^\$(share|queue)\//.test(text),
    "must not be a shared subscription, which gives each message to one listener only",
  );

export const reading = {
  topic: topic.describe("The MQTT topic to listen to."),
  path: label
    .refine((text) => READING_PATH.test(text), "must name a field, such as ENERGY.Current or phases[0].amps")
    .refine(
      (text) => !/^(\$[.[]|value_json\b|\{\{)/.test(text),
      "must begin with the payload's own first field",
    )
    .optional()
    .describe("A field of the payload's JSON, such as ENERGY.Current[0]. Without it, the whole payload."),
};

interface Use {
  topic: string;
  /** Such as "meter.add[0]", or "demand" for an agent's. */
  name: string;
  path: FieldPath;
  /** Of an output. */
  payload?: string;
}

function usesOf({ meter, agents }: Scenario): Use[] {
  const uses: Use[] = meter ? [{ topic: meter.topic, name: "meter", path: ["meter"] }] : [];
  for (const [at, { topic }] of meter?.add?.entries() ?? []) {
    uses.push({ topic, name: `meter.add[${at}]`, path: ["meter", "add", at] });
  }
  for (const [at, { demand, output }] of agents.entries()) {
    if (demand) uses.push({ topic: demand.topic, name: "demand", path: ["agents", at, "demand"] });
    if (!output) continue;
    const path = ["agents", at, "output"];
    uses.push({ topic: output.topic, payload: output.payload ?? "{setpoint}", name: "output", path });
    for (const key of ["off", "on"] as const) {
      const message = output[key];
      if (message)
        uses.push({ topic: output.topic, ...message, name: `output.${key}`, path: [...path, key] });
    }
  }
  return uses;
}

/** Refuses a topic on which the fleet would hear itself, or two agents would drive one device. */
export function checkTopics(scenario: Scenario, locate: Locate): void {
  const uses = usesOf(scenario);
  if (uses.length === 0) return;
  const own = `${fleetTopic(scenario)}/`;
  const placeOf = ({ path }: Use): string => locate([...path, "topic"]);
  const heard = new Map(uses.filter(({ payload }) => payload === undefined).map((use) => [use.topic, use]));
  const sent = new Map<string, Use>();
  for (const use of uses) {
    const refuse = (fault: string): never => {
      throw new InputError(`${placeOf(use)}: ${use.name}.topic (${show(use.topic)}) ${fault}`);
    };
    if (use.topic.startsWith(own)) refuse(`lies under ${own}, which is the fleet's own. Use another.`);
    if (use.payload === undefined) continue;
    const listener = heard.get(use.topic);
    if (listener) {
      refuse(
        `is also that of ${listener.name}, at ${placeOf(listener)}, so a setpoint would come back as a reading. Listen to what the device itself reports.`,
      );
    }
    const message = `${use.topic}\n${use.payload}`;
    const first = sent.get(message);
    if (first)
      refuse(
        `has the same payload at ${placeOf(first)}, so two agents would drive one device. Give each its own.`,
      );
    sent.set(message, use);
  }
}
