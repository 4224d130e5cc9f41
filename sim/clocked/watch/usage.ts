/** What each device was given over a whole run, of which the last setpoints say little. */
import type { Usage } from "../../../grade/result.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { Checker } from "../../checkers/checker.ts";
import type { World } from "../world.ts";

export class UsageWatch implements Checker {
  private readonly devices: { units: number; sinceMs: number; area: number; onMs: number }[];
  private highestUnits = 0;

  constructor(private readonly world: World) {
    const { setpointUnits, sumUnits } = world.neverOver;
    this.devices = Array.from(setpointUnits, (units) => ({ units, sinceMs: 0, area: 0, onMs: 0 }));
    this.highestUnits = sumUnits;
  }

  onSetpoint(index: number, units: number): void {
    const { clock, neverOver } = this.world;
    const device = this.devices[index];
    const lastingMs = clock.nowMs - device.sinceMs;
    device.area += device.units * lastingMs;
    if (device.units !== 0) device.onMs += lastingMs;
    Object.assign(device, { units, sinceMs: clock.nowMs });
    this.highestUnits = Math.max(this.highestUnits, neverOver.sumUnits);
  }

  end({ scale, coefficients }: Plan): Usage {
    for (const [index, { units }] of this.devices.entries()) this.onSetpoint(index, units);
    const shares = this.devices.map(({ area }) => (area * scale.unit) / (this.world.clock.nowMs || 1));
    return {
      meanSum: shares.reduce((sum, share) => sum + share),
      highestSum: Number((this.highestUnits * scale.unit).toPrecision(15)),
      means: shares.map((share, i) => share / Number(coefficients?.[i] ?? 1)),
      onMs: this.devices.map(({ onMs }) => onMs),
    };
  }
}
