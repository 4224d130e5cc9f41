/** What the planner tells one agent. Amounts are integers, in share units. */
import type { Tuning } from "../optimizer/optimizer.ts";
import type { FrameShape } from "../wire/round-frame.ts";

export interface Timing {
  /** Wait before asking again for a frame that has not come. */
  retryMs: number;
  /** Silence after which the rounds go on without a neighbor. */
  timeoutMs: number;
  /** Gap between questions on a link at rest, and between reports. */
  heartbeatMs: number;
  /** Least gap between flash writes. */
  storeMs: number;
  /** The longest a frame may be under way. An agent is silent for this long after it boots. */
  quietMs: number;
  /** Least gap between reports. */
  reportMs: number;
}

/** What is the same for every agent of a fleet. */
export interface FleetSettings extends Timing, FrameShape, Tuning {
  /** A hash of the whole plan, in 30 bits. Frames and records of another plan are refused. */
  planId: number;
  /** How far word must travel, in links, before a board with no record may leave its min. */
  hops: number;
  /** The same where the shortest ways may be barred: one less than the number of agents. */
  mostHops: number;
  /** How far from a limit a share can rest, and how far above its min an agent that is short of it aims. */
  slackUnits: number;
  pullUnits: number;
  /** The agent that stores the total. */
  keeper: number;
  /** The terms before any change; see terms.ts. */
  terms: number[];
  /** Whether a board's share can be released. If so, each boot waits for word that it is still a member. */
  releasable: boolean;
}

export interface Settings extends FleetSettings {
  /** This agent's place in the scenario. */
  index: number;
  startUnits: number;
  minUnits: number;
  maxUnits: number;
  /** No change can take the min below this. */
  lowestUnits: number;
  /** The setpoint while the agent does not know what it holds. Absent where no value is safe. */
  bootUnits?: number;
  /** The setpoint is rounded down to a multiple of this. */
  stepUnits: number;
  /** A setpoint below this becomes 0. Absent for a device that is never off. */
  onUnits?: number;
  /** The optimizer aims this far above each limit, so that rounding down does not cost a whole step. */
  marginUnits: number;
  /** The terms of the `gradient` part. */
  costTerms: number[];
  /** For each link, the neighbor's index and the link's gain. */
  neighbors: number[];
  gains: number[];
  lawTerms?: number[];
  /** For the keeper alone: the sum of the planned mins, and the range that the total may take. */
  minSumUnits?: number;
  totalRange?: [leastUnits: number, mostUnits: number];
}
