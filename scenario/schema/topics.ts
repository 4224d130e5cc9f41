/** The MQTT topics that a scenario names: of its meter, and of its devices. */

import * as z from "zod";
import { fleetTopic } from "../fleet-name.ts";
import { InputError } from "../input-error.ts";
import type { FieldPath, Locate, Scenario } from "../scenario.ts";
import { show } from "../wording.ts";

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
    if (output)
      uses.push({ payload: "{setpoint}", ...output, name: "output", path: ["agents", at, "output"] });
  }
  return uses;
}

/** Refuses a topic on which the fleet would hear itself, or two agents would drive one device. */
export function checkTopics(scenario: Scenario, locate: Locate): void {
  const uses = usesOf(scenario);
  if (uses.length === 0) return;
  const own = `${fleetTopic(scenario)}/`;
  const placeOf = ({ path }: Use): string => locate([...path, "topic"]);
  const heard = new Map(uses.filter(({ payload }) => !payload).map((use) => [use.topic, use]));
  const sent = new Map<string, Use>();
  for (const use of uses) {
    const refuse = (fault: string): never => {
      throw new InputError(`${placeOf(use)}: ${use.name}.topic (${show(use.topic)}) ${fault}`);
    };
    if (use.topic.startsWith(own)) refuse(`lies under ${own}, which is the fleet's own. Use another.`);
    if (!use.payload) continue;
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
