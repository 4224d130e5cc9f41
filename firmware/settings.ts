/**
 * What the planner tells one agent. Amounts are integers: in share units, or in *parts*, which the ledger counts.
 * A board's build folds these in, and drops the code behind each flag that is false.
 */
import type { MeterSettings } from "./meter/meter.ts";
import type { Tuning } from "./optimizer/optimizer.ts";
import type { FrameShape } from "./wire/round-frame.ts";

export interface Timing {
  /** Least wait before asking again. On a slow link it grows with the round trips. */
  retryMs: number;
  /** Least silence, while waiting, after which a link is down. */
  timeoutMs: number;
  /** Gap between heartbeats, and between reports, at rest. */
  heartbeatMs: number;
  /** Least gap between payments while the rounds run. At rest it is a fifth of this. */
  storeMs: number;
  /** The mean gap between records that the flash can bear for good. */
  wearMs: number;
  /** The longest that a round frame may be under way. An agent is silent for this long after it boots. */
  quietMs: number;
  /** Least gap between reports. */
  reportMs: number;
  /** The longest that any of the fleet's devices goes on drawing after its setpoint fell. */
  followMs: number;
}

export interface FleetSettings extends Timing, FrameShape, Tuning {
  /** A hash of the whole plan. It keys every checksum, so nothing of another plan is ever read. */
  planId: number;
  count: number;
  /** At least the graph's diameter. */
  hops: number;
  /** The planned total, and the sum of all `lowestUnits`. What lies between is the room. */
  totalUnits: number;
  lowestSumUnits: number;
  /** The parts of the whole fleet. Each stands for the same fraction of the room, whatever the total is. */
  wholeParts: number;
  /** Whether boards allocate from each other's offers, in place of gradient rounds. */
  isSite: boolean;
  /** Whether boards may join, leave or be released. */
  hasMembership: boolean;
  hasMeter: boolean;
  meter?: MeterSettings;
  /** How long a lower and a higher reading must last, and how long a site then goes on under the total before. */
  dipMs: number;
  riseMs: number;
  graceMs: number;
  /** How long before the meter's timeout a site shares out the fallback. */
  earlyMs: number;
  rotateMs: number;
  /** In a site: every agent's lowest. */
  fleetLowestUnits?: number[];
  /** The optimizer aims this far above each limit, so that rounding down does not cost a whole step. */
  marginUnits: number;
  /** How far from a limit a share can rest. */
  slackUnits: number;
}

export interface Settings extends FleetSettings {
  /** This agent's place in the scenario. */
  index: number;
  /** Its parts before any payment, and those of all the agents before it. */
  startParts: number;
  partsBefore: number;
  /** What it may use with no parts at all. No change can take the min below this. */
  lowestUnits: number;
  minUnits: number;
  maxUnits: number;
  /** The setpoint is rounded down to a multiple of this. */
  stepUnits: number;
  /** A setpoint below this becomes 0. Absent for a device that is never off. */
  onUnits?: number;
  /** The terms of the `gradient` part; in a site, the offer's curve. */
  costTerms: number[];
  /** In a site: the cells of its offer before the curve. */
  offerHead?: number[];
  restMs: number;
  /** Its standing until a fact says otherwise; see ledger/membership.ts. */
  firstStanding: number;
  /** Whether it can be released while it is off. If so, each boot waits for word that it was not. */
  releasable: boolean;
  /** For each link, the neighbor's index and the link's gain. */
  neighbors: number[];
  gains: number[];
  lawTerms?: number[];
}
