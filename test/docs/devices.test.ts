/** The lines of docs/devices.md and docs/meters.md, against what their makers' source and documents say. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { Device } from "../../deploy/host/device/device.ts";
import { hear, newMeter, totalAt } from "../../firmware/meter/meter.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { meterSettingsOf, readingsOf } from "../../plan/meter.ts";
import { parseScenario } from "../../scenario/load.ts";
import { root } from "../support/cli.ts";

function linesUnder(page, heading) {
  const text = readFileSync(join(root, "docs", page), "utf8").split(`# ${heading}\n`)[1];
  return parse(text.match(/```yaml\n([^`]*)```/)[1]);
}

/** Each takes a message, and gives the amps that it then lets through. */
const MODELS = {
  OpenEVSE() {
    const claim = {};
    return ({ topic, payload }) => {
      if (topic === "openevse-55ad/claim/set") Object.assign(claim, JSON.parse(payload));
      return claim.state === "disabled" ? 0 : Math.max(6, claim.max_current ?? 32);
    };
  },
  "go-e Charger"() {
    const keys = { amp: 16, frc: 1 };
    return ({ topic, payload }) => {
      keys[topic.match(/^go-eCharger\/012345\/(\w+)\/set$/)[1]] = JSON.parse(payload);
      return keys.frc === 1 ? 0 : Math.max(6, keys.amp);
    };
  },
  "A Tasmota relay":
    () =>
    ({ topic, payload }) =>
      topic === "cmnd/heater/POWER" && { ON: 10, OFF: 0 }[payload],
};

test.each([
  ["OpenEVSE", [8, 0, 32, 6], "openevse-55ad/vehicle", { 1: 32, 0: 0 }],
  ["go-e Charger", [8, 0, 16, 0, 6], "go-eCharger/012345/car", { 1: 0, 2: 16, 3: 16, 4: 16, 5: 0 }],
  ["A Tasmota relay", [10, 0], "", {}],
])("%s draws what it is told, and never more on the way", (heading, setpoints, topic, demands) => {
  const agents = [linesUnder("devices.md", heading), { id: "other", max: 16 }];
  const plan = makePlan(parseScenario({ version: 2, total: 40, agents }));
  const perAmp = 10 ** plan.scale.decimals;
  const [device, model] = [new Device(plan, 0, expect.unreachable), MODELS[heading]()];
  for (const amps of setpoints) {
    const drawn = [];
    device.take(amps * perAmp);
    device.send((message) => drawn.push(model(message)), 0);
    expect([drawn.at(-1), Math.max(...drawn)]).toEqual([amps, amps]);
  }
  for (const [payload, amps] of Object.entries(demands)) {
    device.hear(topic, payload);
    expect(Math.max(0, device.demandUnits)).toBe(amps * perAmp);
  }
});

const tasmota = (amps) =>
  `{"Time":"2026-01-05T18:00:00","ENERGY":{"Total":514.153,"Period": 0,"Power":2300,"Voltage":230,"Current":${amps}}}`;
const shelly = (id, amps) =>
  `{"id":${id},"current":${amps},"voltage":229.1,"act_power":-60.2,"calibration":"factory"}`;

test.each([
  ["Tasmota", { "tele/mains/SENSOR": tasmota("10.050") }, 21.95],
  [
    "Shelly",
    {
      "shellypro3em-a1/status/em:0":
        '{"id":0,"a_current":4.5,"b_current":9,"n_current":null,"user_calibrated_phase":[]}',
    },
    27.5,
  ],
  ["ESPHome", { "mains/sensor/house_current/state": "12.25" }, 19.75],
  ["ESPHome", { "mains/sensor/house_current/state": "None" }, 0],
  [
    "A P1 reader",
    { "dsmr/reading/phase_power_current_l1": "26", "tele/chargers/SENSOR": tasmota("16.000") },
    21,
  ],
  [
    "Which wiring needs which setting",
    { "shellyproem50-a1/status/em1:0": shelly(0, 30.5), "shellyproem50-a1/status/em1:1": shelly(1, 16) },
    17.5,
  ],
])("the meter under %s gives its total", (heading, payloads, total) => {
  const fields = {
    version: 2,
    total: 32,
    agents: [{ id: "a" }, { id: "b" }],
    ...linesUnder("meters.md", heading),
  };
  const { scenario } = parseScenario(fields);
  const meter = newMeter(meterSettingsOf(scenario, 2));
  for (const [place, { topic }] of readingsOf(scenario.meter).entries())
    hear(meter, place, payloads[topic], false, 0);
  expect(totalAt(meter, 1) / 100).toBe(total);
});
