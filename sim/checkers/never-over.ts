/** The setpoints stay within their limits, and add up to at most the total, at every instant. */
import { deviceSetpoint } from "../../firmware/ledger/device-steps.ts";
import type { Plan } from "../../plan/plan.ts";
import { toAmount } from "../../scenario/amounts.ts";
import type { Breach, Checker } from "./checker.ts";

export class NeverOver implements Checker {
  /** A board without power keeps its last; one that has had none yet counts at its lowest. */
  readonly setpointUnits: Float64Array;
  sumUnits: number;
  /** What is promised now. The operator loosens these on asking for a change, and tightens them once it is in force. */
  totalUnits: number;
  readonly leastUnits: Float64Array;
  readonly mostUnits: Float64Array;

  constructor(
    private readonly plan: Plan,
    private readonly breach: Breach,
  ) {
    this.setpointUnits = plan.lowestUnits.slice();
    this.sumUnits = plan.lowestUnits.reduce((sum, units) => sum + units, 0);
    this.totalUnits = plan.totalUnits;
    this.leastUnits = plan.minUnits.slice();
    this.mostUnits = plan.maxUnits.slice();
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
    const { plan } = this;
    const units = this.setpointUnits[index];
    const [leastUnits, mostUnits] = [this.leastUnits[index], this.mostUnits[index]];
    const takes = deviceSetpoint(units, plan.stepUnits[index], plan.onUnits[index]) === units;
    if (takes && units >= leastUnits && units <= mostUnits) return;
    const limits = `${this.amount(leastUnits)} to ${this.amount(mostUnits)}`;
    const why = takes ? `outside its limits (${limits})` : "not one that its device takes";
    this.breach(`${plan.scenario.agents[index].id}: its setpoint (${this.amount(units)}) is ${why}.`);
  }

  private amount(units: number): string {
    return toAmount(units, this.plan.scale.decimals);
  }
}
