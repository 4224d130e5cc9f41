/** The calls that the user's code can make. */

import { setLocal } from "../changes.ts";
import type { Settings } from "../settings.ts";
import type { Agent } from "../state.ts";
import type { Device, StraightCost } from "./device.ts";
import { WITH_CHANGES } from "./features.ts";
import { costTermsOf, maxUnitsOf, toldAmount, toUnits } from "./user-amounts.ts";
import type { DeviceWiring } from "./wiring.ts";

declare const settings: Settings;
declare const wiring: DeviceWiring;

/**
 * [min, max, ...cost terms], or 0. The user may call from within `onSetpoint`, while the agent is at work. So a call
 * only notes what is wanted.
 */
let wanted: number[] | 0 = 0;

function present(agent: Agent): number[] {
  return wanted || agent.local.slice(1);
}

function want(agent: Agent, at: number, values: number[]): true {
  const all = present(agent);
  wanted = all.slice(0, at).concat(values, all.slice(at + values.length));
  return true;
}

export function createDevice(agent: Agent): Device {
  return {
    id: wiring.agentId,
    min: (): number => toldAmount(present(agent)[0]),
    setMax(max: number): boolean {
      const minUnits = present(agent)[0];
      const units = maxUnitsOf(max, minUnits);
      return WITH_CHANGES && units >= minUnits && units <= settings.maxUnits && want(agent, 1, [units]);
    },
    setMin(min: number): boolean {
      const units = 0 - toUnits(-min);
      const fits = typeof min === "number" && units >= settings.lowestUnits && units <= present(agent)[1];
      return WITH_CHANGES && fits && want(agent, 0, [units]);
    },
    setCost(cost: StraightCost): boolean {
      const terms = WITH_CHANGES && !settings.isSite && costTermsOf(cost);
      return !!terms && want(agent, 2, terms);
    },
  };
}

/** Passes on what the user's code has asked for. */
export function pollDevice(agent: Agent): void {
  if (wanted) setLocal(agent, wanted);
  wanted = 0;
}
