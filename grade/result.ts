/** What `run --json` and `up --json` print. Outside programs rely on these names. */
import type { Amount } from "../scenario/scenario.ts";

export type Status = "settled" | "round-limit" | "diverged";

/** A figure that needs the central optimum: null where none passed the optimality conditions. */
export type Graded = number | null;

export interface Traffic {
  /** The mean per link and direction, repeats included. */
  gradientBitsPerLink: number;
  /** Frames between agents. Reports to a gateway are not counted. */
  messages: number;
  payloadBytes: number;
  /** The PUBLISH packets, on their way to the broker. */
  mqttBytes: number;
  /**
   * All that passed the boards' sockets, in both directions: also connecting, reports and keep-alives. Null for a
   * site that ran without a clock.
   */
  socketBytes: number | null;
  /** The same for each hour at rest. */
  restBytesPerHour: number;
}

export type Why = "waiting its turn" | "resting" | "lower priority" | "idle" | "no room";

export interface AgentResult {
  id: string;
  share: Amount;
  setpoint: Amount;
  optimum: Graded;
  min?: Amount;
  max?: Amount;
  /** The limit at which the agent rests, if any. */
  at?: "min" | "max";
  /** In a site, why the agent has no more than its min. */
  why?: Why;
}

export interface SiteResult {
  /** By "weight", the scenario has no costs, and the result's are those of x²/(2·weight). */
  sharedBy: "cost" | "weight";
  /** With "bound", the exact search was too large: no setting costs less than `optimalCost`, and none may reach it. */
  optimum: "exact" | "bound";
}

/** Under a penalty or a barrier: the problem with that added to the costs, and no limits. */
export interface SoftResult {
  type: "penalty" | "barrier";
  /** Its optimum, agent by agent, and how far that lies from the optimum within the limits. */
  optimum: Graded[];
  shift: Graded;
  /** Its cost at the shares, and at its optimum. */
  cost: number;
  optimalCost: Graded;
  /** The distance from the shares to its optimum, and the bound on that. */
  error: Graded;
  epsilon: number | null;
  /** The furthest that any share lies past a limit. */
  outside: number;
}

/** The setpoints over the time of a simulated run with events. The lists are in the agents' order. */
export interface Usage {
  meanSum: number;
  highestSum: number;
  means: number[];
  /** How long each was not 0. */
  onMs: number[];
}

export interface Result {
  status: Status;
  rounds: number;
  /** Simulated or real time until the fleet settled; absent where rounds were run without a clock. */
  elapsedMs?: number;
  total: Amount;
  unit?: string;
  agents: AgentResult[];
  setpointSum: Amount;
  /** The gradient that the agents agree on, and that of the central optimum. */
  price: number;
  optimalPrice: Graded;
  cost: number;
  optimalCost: Graded;
  /** ‖shares − optimum‖₂ */
  error: Graded;
  epsilon: number | null;
  usage?: Usage;
  soft?: SoftResult;
  /** A site runs no rounds, so its q and bits are 0. Its optimum and error are those of the setpoints. */
  site?: SiteResult;
  /** With --continuous: where the continuous-time law is after as many rounds. */
  continuous?: { shares: number[]; error: Graded };
  q: number;
  bits: number;
  /** Whether any gradient fell outside the quantizer's range; under the proximal law, whether any ended there. */
  clipped: boolean;
  /** The worst |shares + in transit − total| seen. */
  maxSumError: Amount;
  traffic: Traffic;
  /** Whether the promises about the sum were checked and kept, whatever the accuracy. */
  safe?: boolean;
  /** Each promise broken or accuracy missed, as a sentence. The exit code is 1 unless this is empty. */
  failures: string[];
  warnings: string[];
}
