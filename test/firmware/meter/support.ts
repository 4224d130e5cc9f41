import { hear, newMeter, totalAt } from "../../../firmware/meter/meter.ts";
import { meterSettingsOf } from "../../../plan/meter.ts";
import { parseScenario } from "../../../scenario/load.ts";

/** A total of 63 in hundredths, with mins that add up to 2.5. */
export function settingsOf(meter, total = 63, decimals = 2) {
  const agents = [
    { id: "a", min: 1, max: total },
    { id: "b", min: 1.5, max: total },
  ];
  const { scenario } = parseScenario({ version: 2, total, agents, meter: { topic: "mains", ...meter } });
  return meterSettingsOf(scenario, decimals);
}

export const bytesOf = (text) => Buffer.from(text).toString("latin1");

/** The total once each reading has heard the payload, or "nothing" if one finds no number in it. */
export function totalOf(settings, payload) {
  const meter = newMeter(settings);
  const isRead = settings.readings.every((_reading, place) => hear(meter, place, payload, false, 0));
  return isRead ? totalAt(meter, 0) : "nothing";
}
