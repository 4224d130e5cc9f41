/** Agents whose device takes whole steps, can be off, or is not there yet. */
import Big from "big.js";
import { InputError } from "../../scenario/input-error.ts";
import type { Amount, LoadedScenario, Scenario, ScenarioAgent } from "../../scenario/scenario.ts";

/** The least setpoint that the device can really take at or above a min. */
export function usableMin({ step, minOn }: ScenarioAgent, min: Amount): Amount {
  let least = new Big(min);
  if (minOn !== undefined && least.gt(0) && least.lt(minOn)) least = new Big(minOn);
  if (step !== undefined) {
    const rest = least.mod(step);
    least = least.minus(rest).plus(rest.gt(0) ? step : 0);
  }
  return least.toFixed();
}

function withDevice(
  { scenario, locate }: LoadedScenario,
  agent: ScenarioAgent,
  index: number,
): ScenarioAgent {
  const { step, minOn, standby, max } = agent;
  if (step === undefined && minOn === undefined && !standby) return agent;
  const refuse = (field: string, message: string): never => {
    throw new InputError(`${locate(["agents", index, field])}: ${message}`);
  };
  if (step !== undefined && !(Number(step) > 0)) refuse("step", `step (${step}) must be above 0.`);
  if (minOn !== undefined && !(Number(minOn) > 0)) refuse("minOn", `minOn (${minOn}) must be above 0.`);
  const isIdle = scenario.version === 2 && Number(max) === 0;
  if (minOn !== undefined && max !== undefined && !isIdle && new Big(usableMin(agent, minOn)).gt(max)) {
    refuse(
      "minOn",
      `minOn (${minOn}) leaves no setpoint up to max (${max}), so the device could never be on.`,
    );
  }
  if (minOn !== undefined && Number(agent.min) < 0)
    refuse("min", `a device with minOn cannot go below 0, but min is ${agent.min}.`);
  const typedMin = agent.min ?? (minOn === undefined ? undefined : "0");
  const min = typedMin === undefined ? undefined : usableMin(agent, typedMin);
  if (standby && agent.start !== undefined)
    refuse("start", "a standby agent starts at its min. Leave out its start.");
  return { ...agent, min, start: standby ? min : agent.start };
}

/** The scenario with each min where its device can follow it, and each standby agent starting there. */
export function withDevices(loaded: LoadedScenario): LoadedScenario {
  const agents = loaded.scenario.agents.map((agent, index) => withDevice(loaded, agent, index));
  return { ...loaded, scenario: { ...loaded.scenario, agents } };
}

/** Whether any device rounds its setpoint down. */
export function hasWholeSteps({ agents }: Scenario): boolean {
  return agents.some(({ step, minOn }) => step !== undefined || minOn !== undefined);
}
