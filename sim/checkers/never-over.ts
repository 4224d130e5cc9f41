/**
 * The setpoints stay within their limits, and add up to at most the total, at every instant. This sees nothing but
 * setpoints, and shares no logic with the firmware or the auditor.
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
}

export class NeverOver implements Checker {
  /** A board without power keeps its last; one that has had none yet counts at its lowest. */
  readonly setpointUnits: Float64Array;
  sumUnits: number;
  /** What is promised now. Whoever asks for a change loosens these, and tightens them once it is in force. */
  totalUnits: number;
  readonly leastUnits: Float64Array;
  readonly mostUnits: Float64Array;

  constructor(
    private readonly devices: Devices,
    private readonly breach: Breach,
  ) {
    this.setpointUnits = devices.lowestUnits.slice();
    this.sumUnits = devices.lowestUnits.reduce((sum, units) => sum + units, 0);
    this.totalUnits = devices.totalUnits;
    this.leastUnits = devices.lowestUnits.slice();
    this.mostUnits = devices.maxUnits.slice();
  }

  onSetpoint(index: number, setpointUnits: number): void {
    this.sumUnits += setpointUnits - this.setpointUnits[index];
    this.setpointUnits[index] = setpointUnits;
    this.checkAgent(index);
    this.checkSum();
  }

  checkSum(): void {
    if (this.sumUnits <= this.totalUnits) return;
    this.breach(
      `The setpoints add up to ${this.amount(this.sumUnits)}, above the total (${this.amount(this.totalUnits)}).`,
    );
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
