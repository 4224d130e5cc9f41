/**
 * The setpoints stay within their limits, and what the devices may draw adds up to at most the total, at every instant.
 * This sees nothing but setpoints, and shares no logic with the firmware or the auditor.
 */
import { toAmount } from "../../scenario/amounts.ts";
import type { Breach, Checker } from "./checker.ts";

/** For each device. An `onUnits` of 0 is for one that is never off. */
export interface Devices {
  ids: string[];
  decimals: number;
  totalUnits: number;
  lowestUnits: Float64Array;
  maxUnits: Float64Array;
  stepUnits: Float64Array;
  onUnits: Float64Array;
  /** How long it may go on drawing after its setpoint fell. */
  followMs: number[];
}

export class NeverOver implements Checker {
  /** A board without power keeps its last; one that has had none yet counts at its lowest. */
  readonly setpointUnits: Float64Array;
  sumUnits: number;
  /** What is promised now. Whoever asks for a change loosens these, and tightens them once it is in force. */
  totalUnits: number;
  readonly leastUnits: Float64Array;
  readonly mostUnits: Float64Array;
  /** Setpoints that have fallen, and that a device may still be drawing. */
  private lingering: { index: number; units: number; untilMs: number }[] = [];

  constructor(
    private readonly devices: Devices,
    private readonly clock: { nowMs: number },
    private readonly breach: Breach,
  ) {
    this.setpointUnits = devices.lowestUnits.slice();
    this.sumUnits = devices.lowestUnits.reduce((sum, units) => sum + units, 0);
    this.totalUnits = devices.totalUnits;
    this.leastUnits = devices.lowestUnits.slice();
    this.mostUnits = devices.maxUnits.slice();
  }

  onSetpoint(index: number, setpointUnits: number): void {
    const [units, followMs] = [this.setpointUnits[index], this.devices.followMs[index]];
    if (followMs && setpointUnits < units)
      this.lingering.push({ index, units, untilMs: this.clock.nowMs + followMs });
    this.sumUnits += setpointUnits - units;
    this.setpointUnits[index] = setpointUnits;
    this.checkAgent(index);
    this.checkSum();
  }

  /** The most that each device may be drawing now. */
  drawnUnits(): Float64Array {
    if (this.lingering.length === 0) return this.setpointUnits;
    this.lingering = this.lingering.filter(({ untilMs }) => untilMs > this.clock.nowMs);
    const drawn = this.setpointUnits.slice();
    for (const { index, units } of this.lingering) drawn[index] = Math.max(drawn[index], units);
    return drawn;
  }

  checkSum(): void {
    const isSlow = this.lingering.length > 0 && this.sumUnits <= this.totalUnits;
    const sumUnits = isSlow ? this.drawnUnits().reduce((sum, units) => sum + units, 0) : this.sumUnits;
    if (sumUnits <= this.totalUnits) return;
    const what = isSlow ? "The devices may draw" : "The setpoints add up to";
    this.breach(`${what} ${this.amount(sumUnits)}, above the total (${this.amount(this.totalUnits)}).`);
  }

  checkAgent(index: number): void {
    const { ids, stepUnits, onUnits } = this.devices;
    const units = this.setpointUnits[index];
    const [leastUnits, mostUnits] = [this.leastUnits[index], this.mostUnits[index]];
    const takes = units % stepUnits[index] === 0 && !(units > 0 && units < onUnits[index]);
    if (takes && units >= leastUnits && units <= mostUnits) return;
    const limits = `${this.amount(leastUnits)} to ${this.amount(mostUnits)}`;
    const why = takes ? `outside its limits (${limits})` : "not one that its device takes";
    this.breach(`${ids[index]}: its setpoint (${this.amount(units)}) is ${why}.`);
  }

  private amount(units: number): string {
    return toAmount(units, this.devices.decimals);
  }
}
