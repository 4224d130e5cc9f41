/** What a device is told over MQTT. */
import { clamp } from "../../../firmware/optimizer/integer.ts";
import type { Amount, Output, ScenarioAgent } from "../../../scenario/scenario.ts";

export interface Message {
  topic: string;
  payload: string;
}

/** The limit comes before the word to start, so that a device never starts on an old one. */
export function messagesOf({ topic, payload = "{setpoint}", off, on }: Output, setpoint: Amount): Message[] {
  const messages = off && Number(setpoint) === 0 ? [off] : [{ topic, payload }, ...(on ? [on] : [])];
  return messages.map((message) => ({
    topic: message.topic ?? topic,
    payload: message.payload.replaceAll("{setpoint}", setpoint),
  }));
}

export function outputTopicsOf({ output }: ScenarioAgent): string[] {
  return output
    ? [...new Set([output, output.off, output.on].map((each) => each?.topic ?? output.topic))]
    : [];
}

/** Under a meter, a device's own timeout lies within `followMs`. It can then miss one repeat and go on. */
export function resendMsOf({ output, followMs }: ScenarioAgent): number {
  return output?.resendMs ?? clamp(Math.floor((followMs || Infinity) / 3), 1000, 5000);
}
