/** What `run --json` and `up --json` print for several resources. Outside programs rely on these names. */
import type { Amount } from "../../scenario/scenario.ts";
import type { Status, Traffic } from "../result.ts";

export interface ResultPerResource {
  id: string;
  unit?: string;
  total: Amount;
  /** What the setpoints take of it. */
  setpointSum: Amount;
  maxSumError: Amount;
  price: number;
  optimalPrice: number;
  q: number;
  bits: number;
  clipped: boolean;
}

export interface ResourcesAgentResult {
  id: string;
  /** Whether it has coefficients. Without them, its setpoints are the resources. */
  mapped: boolean;
  /** One for each resource. */
  share: Amount[];
  optimalShare: number[];
  /** One for each setpoint. */
  setpoint: Amount[];
  optimum: number[];
}

export interface ResourcesResult {
  status: Status;
  rounds: number;
  resources: ResultPerResource[];
  agents: ResourcesAgentResult[];
  cost: number;
  optimalCost: number;
  /** ‖shares − optimum‖₂, over all resources. */
  error: number;
  epsilon: null;
  /** The most by which the setpoints break a constraint, as a part of that constraint's range within the limits. */
  maxViolation: number;
  traffic: Traffic;
  failures: string[];
  warnings: string[];
}
