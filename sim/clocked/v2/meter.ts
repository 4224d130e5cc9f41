/** A meter that speaks every second, and at once when its reading changes. */

import type { MeterSettings } from "../../../firmware/meter/meter.ts";
import { clamp } from "../../../firmware/optimizer/integer.ts";
import { receiveReading } from "../../../firmware/receive.ts";
import { amountText } from "../../../grade/sites/idle.ts";
import { followMsOf, reactMsOf } from "../../../plan/agent-settings.ts";
import { meterSettingsOf } from "../../../plan/meter.ts";
import { sum } from "../../../plan/numerics/aggregates.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { AgentReport } from "../../../protocol/agent-report.ts";
import { toAmount } from "../../../scenario/amounts.ts";
import { MeterTotal } from "../../checkers/v2/meter-total.ts";
import type { PlannedFleet } from "../fleet.ts";
import type { AgentProgram } from "./firmware.ts";

const REPEAT_MS = 1000;

/** What is published, by the place of each reading, and the total that it stands for. */
export interface Reading {
  payloads: string[];
  totalUnits: number;
}

/** A scenario's events give totals, not payloads, so its simulated boards read a plain number. */
export function plainMeterOf({ scenario, scale }: Plan): MeterSettings | undefined {
  if (!scenario.meter) return undefined;
  const { topic, timeoutMs, fallback } = scenario.meter;
  return meterSettingsOf({ ...scenario, meter: { topic, timeoutMs, fallback } }, scale.decimals);
}

export class SimulatedMeter {
  /** What it last said, or would have. */
  totalUnits: number;
  private readonly total: MeterTotal;

  constructor(
    private readonly fleet: PlannedFleet<AgentProgram, AgentReport>,
    { timeoutMs, fallbackUnits }: MeterSettings,
    private readonly read?: () => Reading,
  ) {
    const { plan, clock, neverOver } = fleet;
    const holdMs = reactMsOf(plan) + followMsOf(plan);
    this.totalUnits = plan.totalUnits;
    this.total = new MeterTotal(
      { timeoutMs, fallbackUnits, holdMs, leastUnits: sum(plan.lowestUnits) },
      clock,
      neverOver,
    );
    fleet.watchers.unshift(this.total);
    // Under a meter, a device must fall to its min by itself when its board stops.
    fleet.watchers.push({ onPowerCut: (index) => fleet.onSetpoint(index, plan.lowestUnits[index]) });
    const repeat = (): void => {
      this.speak();
      clock.after(REPEAT_MS, repeat);
    };
    clock.at(0, repeat);
  }

  set(units: number): void {
    const { plan } = this.fleet;
    this.totalUnits = clamp(units, 0, plan.totalUnits);
    const [left, mins] = [this.totalUnits, sum(plan.lowestUnits)];
    if (left < mins)
      this.fleet.breach(
        `The meter leaves ${amountText(plan, left)}, and the mins alone are ${amountText(plan, mins)}.`,
      );
    this.speak();
  }

  private speak(): void {
    const { fleet, total } = this;
    const { boards, cutOff, network, plan } = fleet;
    const { payloads, totalUnits } = this.read?.() ?? {
      payloads: [toAmount(this.totalUnits, plan.scale.decimals)],
      totalUnits: this.totalUnits,
    };
    this.totalUnits = totalUnits;
    for (const [i, board] of boards.entries()) {
      if (fleet.meterSilences || !board.powered || cutOff[i] || network.loses()) continue;
      total.onReading(i, totalUnits);
      board.call(({ agent }, nowMs) => {
        for (const [place, payload] of payloads.entries())
          receiveReading(agent, place, payload, false, nowMs);
      });
    }
    total.watchTimeouts(REPEAT_MS);
  }
}
