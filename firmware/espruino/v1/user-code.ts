/** The calls that the user's code can make in version 1. */

import { setLocal } from "../../v1/agent.ts";
import type { Settings } from "../../v1/settings.ts";
import type { Agent } from "../../v1/state.ts";
import { FORMAT, pack } from "../../wire/packing.ts";
import { nowMs } from "../clock.ts";
import type { Device, StraightCost } from "../device.ts";
import { WITH_CHANGES } from "../features.ts";
import { publish } from "../mqtt/client.ts";
import { costTermsOf, maxUnitsOf, toldAmount, toUnits } from "../user-amounts.ts";
import { type DeviceWiring, MIN_LEAF, type Wiring } from "../wiring.ts";

declare const settings: Settings;
declare const wiring: Wiring & DeviceWiring;

// The user may call from within `onSetpoint`, while the agent is at work. So a call only notes what is wanted.
let wantedMaxUnits: number | undefined;
let wantedCostTerms: number[] | undefined;
let wantedMinUnits: number | undefined;
let askAgainMs = 0;

export function createDevice(agent: Agent): Device {
  return {
    id: wiring.agentId,
    min: (): number => toldAmount(agent.minUnits),
    setMax(max: number): boolean {
      const units = maxUnitsOf(max, agent.minUnits);
      const fits = WITH_CHANGES && units >= agent.minUnits && units <= settings.maxUnits;
      if (fits) wantedMaxUnits = units;
      return fits;
    },
    setMin(min: number): boolean {
      const units = 0 - toUnits(-min);
      const fits =
        WITH_CHANGES &&
        typeof min === "number" &&
        units >= settings.lowestUnits &&
        units <= (wantedMaxUnits ?? agent.local[1]);
      if (fits) wantedMinUnits = units;
      return fits;
    },
    setCost(cost: StraightCost): boolean {
      const terms = WITH_CHANGES && costTermsOf(cost);
      if (terms) wantedCostTerms = terms;
      return !!terms;
    },
  };
}

/** Passes on what the user's code has asked for. */
export function pollDevice(agent: Agent): void {
  if (wantedMaxUnits !== undefined || wantedCostTerms) {
    const values = [Math.max(wantedMaxUnits ?? agent.local[1], agent.minUnits)].concat(wantedCostTerms || []);
    wantedMaxUnits = undefined;
    wantedCostTerms = undefined;
    setLocal(agent, values.concat(agent.local.slice(1 + values.length)), nowMs);
  }
  if (wantedMinUnits !== undefined && wantedMinUnits !== agent.minUnits && nowMs >= askAgainMs) {
    askAgainMs = nowMs + settings.storeMs;
    publish(
      wiring.ownPrefix + MIN_LEAF,
      pack([FORMAT, settings.planId, wantedMinUnits - settings.minUnits]),
      0,
    );
  }
}
