/** How a scenario says that a Node agent speaks with its device. */

import Big from "big.js";
import * as z from "zod";
import { InputError } from "../input-error.ts";
import type { Locate, Scenario } from "../scenario.ts";
import { amount, durationMs } from "./fields.ts";
import { reading, topic } from "./topics.ts";

const MOST_PAYLOAD_CHARACTERS = 1000;
const LEAST_RESEND_MS = 100;

const outputTopic = topic.refine(
  (text) => !text.startsWith("$SYS/"),
  "must not lie under $SYS/, where only the broker publishes",
);
const payload = z.string({ error: "must be text, in quotes" }).max(MOST_PAYLOAD_CHARACTERS);
const message = z.strictObject({
  topic: outputTopic.optional().describe("The output's own unless given."),
  payload,
});

export const output = z
  .strictObject({
    topic: outputTopic.describe("The MQTT topic to publish to."),
    payload: payload
      .optional()
      .describe("Each {setpoint} in it is replaced. Without it, the payload is the setpoint."),
    off: message.optional().describe("Sent in place of a setpoint of 0."),
    on: message.optional().describe("Sent after each other setpoint."),
    resendMs: durationMs(LEAST_RESEND_MS)
      .optional()
      .describe("The gap between repeats; unless given, 5000, or a third of followMs down to 1000."),
  })
  .refine((given) => given.off || (given.payload ?? "{setpoint}").includes("{setpoint}"), {
    path: ["payload"],
    error: "must have {setpoint} where the number goes, or else output.off must switch the device off",
  });

export const demand = z.strictObject({
  ...reading,
  flag: z.boolean().optional().describe("Any number but 0 counts as true."),
  map: z
    .record(z.string(), z.union([z.boolean(), amount], { error: "must be true, false or a number" }))
    .optional()
    .describe("What each value that the device sends stands for. Any other changes nothing."),
});

export function checkDevices({ agents }: Scenario, locate: Locate): void {
  for (const [index, { output, demand, minOn, max }] of agents.entries()) {
    const refuse = (path: string[], fault: string): never => {
      throw new InputError(`${locate(["agents", index, ...path])}: ${fault}`);
    };
    const isRelay =
      output && !`${output.payload ?? "{setpoint}"} ${output.on?.payload}`.includes("{setpoint}");
    if (isRelay && !(minOn !== undefined && max !== undefined && new Big(minOn).eq(max))) {
      refuse(
        ["output", "payload"],
        "output.payload has no {setpoint}, so the device is either off or takes its max. Give the agent a minOn equal to its max.",
      );
    }
    if (output?.on && !output.off)
      refuse(["output", "on"], "output.on needs an output.off, which undoes it.");
    if (demand?.map && demand.flag)
      refuse(["demand", "map"], "demand has both a map and a flag. Leave out one.");
    if (demand && max !== undefined && new Big(max).eq(0)) {
      refuse(["max"], "max is 0, and a demand never raises it. Give the most that the device ever takes.");
    }
  }
}
