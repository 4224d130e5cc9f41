/** What your own code on a board sees. Amounts are in the scenario's unit, and under a coefficient they are y. */

/** The fields of a `quadratic` or a `cpu` cost, as in a scenario. */
export type StraightCost =
  { a: number; b: number } | { capacity: number; workload: number; occupied: number };

/** Each call returns false, and changes nothing, if its value is outside what was planned. */
export interface Device {
  /** This board's id in the scenario. */
  id: string;
  /** The present min. In version 1, that which the keeper has approved. */
  min(): number;
  /** From the present min to the planned max. It needs no network. An idle device sets it to its min. */
  setMax(max: number): boolean;
  /** From the planned min to the present max. In version 1, it is in effect once the keeper has approved it. */
  setMin(min: number): boolean;
  /** No steeper than the planned cost, and with a gradient that the fleet's quantizer can reach. */
  setCost(cost: StraightCost): boolean;
}

/** What your file exports. */
export interface UserCode {
  /** Called at boot and at each change. It must have told the device by the time it returns. */
  onSetpoint(setpoint: number): void;
  /** Called once at each boot, after the first `onSetpoint`. */
  onStart?(device: Device): void;
}

/** What your file exports where the scenario has several resources. Their limits and costs cannot be changed. */
export interface ResourcesUserCode {
  /** As `UserCode.onSetpoint`, with the setpoints in the order of the agent's `min`. */
  onSetpoint(setpoints: number[]): void;
  onStart?(device: Pick<Device, "id">): void;
}
