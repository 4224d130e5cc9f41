/** A scenario as every reader delivers it: well formed, but not yet checked to be solvable. */

/** An exact decimal without an exponent, such as "563" or "-0.125". */
export type Amount = string;

export type Cost =
  | { type: "quadratic"; a: number; b: number; c: number }
  | { type: "cpu"; capacity: number; workload: number; occupied: number }
  | { type: "quartic"; weight: number; center: number }
  | { type: "polynomial"; coefficients: number[] }
  | { type: "piecewise"; points: [x: number, cost: number][] }
  | ({ type: "log"; weight: number; offset: number } & Planned)
  | ({ type: "custom"; file: string; parameters: number[] } & Planned)
  /** Made by the planner alone: a cost with the penalty or barrier at its limits added. */
  | { type: "walled"; inner: Cost; limits: SoftLimits; min: number; max: number };

/** What the planner notes on a cost that cannot take it into its own fields. No file can set these. */
interface Planned {
  /** The agent's coefficient. */
  stretch?: number;
  /** The widest limits that the agent ever has. */
  range?: [least: number, most: number];
}

/** Where a number is heard over MQTT. */
export interface Reading {
  topic: string;
  /** A field of the payload's JSON, such as ENERGY.Current[0]. Without it, the payload is the number. */
  path?: string;
}

export interface MeterReading extends Reading {
  /** 1 unless given. */
  scale?: Amount;
}

/** The total is offset + Σ scale·value, over this reading and those of `add`, cut to [0, total]. */
export interface Meter extends MeterReading {
  offset?: Amount;
  add?: MeterReading[];
  /** A reading counts for this long. */
  timeoutMs?: number;
  /** The total while any reading is missing; the sum of the mins unless given. */
  fallback?: Amount;
  /** A board that hears a lower total holds to it within this time. */
  reactMs?: number;
}

/** A device's present max: a number, or true for the planned max and false for idle. */
export interface Demand extends Reading {
  /** Any number but 0 counts as true. */
  flag?: boolean;
  /** What each value that the device sends stands for. */
  map?: Record<string, boolean | Amount>;
}

export interface Output {
  topic: string;
  /** Each {setpoint} in it is replaced. Without it, the payload is the setpoint. */
  payload?: string;
  /** Sent in place of a setpoint of 0, and after each other one. The topic is the output's own unless given. */
  off?: { topic?: string; payload: string };
  on?: { topic?: string; payload: string };
  /** The gap between repeats. */
  resendMs?: number;
}

/** What holds where a version 2 scenario is silent. `restMs` is that of an agent with a `minOn`. */
export const DEFAULTS = {
  priority: 0,
  weight: 1,
  followMs: 0,
  restMs: 60_000,
  rotateMs: 900_000,
  meterTimeoutMs: 60_000,
  reactMs: 2000,
} as const;

export interface ScenarioAgent {
  id: string;
  /** In a scenario `withoutCosts`, a stand-in that splits by weight. */
  cost: Cost;
  min?: Amount;
  max?: Amount;
  start?: Amount;
  /** a in Σ a·y = total. The cost, limits, step and setpoint are in y; the start and the share in a·y. */
  coefficient?: Amount;
  /** The device takes only multiples of this; the setpoint rounds down. */
  step?: Amount;
  /** The device is off, at 0, or uses at least this. */
  minOn?: Amount;
  /** Not a member at first: its place in the graph is kept for it to join. */
  standby?: boolean;
  /** A higher one gets up to its max before a lower one gets more than its min. */
  priority?: number;
  /** Within a priority, shares go by weight as far as limits allow. */
  weight?: number;
  /** How long the device may go on drawing after its setpoint fell. */
  followMs?: number;
  /** After the fleet has stopped the device, it stays off this long. */
  restMs?: number;
  /** Where a Node agent publishes each setpoint. */
  output?: Output;
  /** Where a Node agent hears its device's present max. */
  demand?: Demand;
}

/** A new total; or an agent's new cost or limits; or its coming or going. */
export interface Change {
  total?: Amount;
  agent?: string;
  cost?: Cost;
  min?: Amount;
  max?: Amount;
  /** "release" is the operator's word that a board which cannot be reached is off. */
  action?: "join" | "leave" | "release";
}

export const FAULT_KINDS = [
  "power-cut",
  "wipe",
  "bit-flip",
  "blackout",
  "cut-off",
  "cut-link",
  "partition",
  "storm",
  "meter-silent",
  "set-stopped",
] as const;

/** An event that breaks something. schema/fault-fields.ts says what each field means. */
export interface Fault {
  atMs: number;
  fault: (typeof FAULT_KINDS)[number];
  /** Without it, the fault lasts until the rest of the fleet has settled around it. */
  forMs?: number;
  agent?: string;
  peer?: string;
  group?: string[];
  oneWay?: boolean;
  afterActs?: number;
  inWrite?: number;
  everyMs?: number;
  spreadMs?: number;
  loss?: number;
  late?: number;
  replay?: number;
  damage?: number;
}

/** A change, or a fault. */
export interface ScenarioEvent extends Change, Partial<Fault> {
  atMs: number;
  /** The change goes straight to a board, from its own code or from a meter. No operator vets it. */
  direct?: boolean;
}

export type Topology = "ring" | "line" | "star" | "grid" | "complete" | "expander";

export type ScenarioLink = [from: string, to: string, weight?: number];

export interface Network {
  topology?: Topology;
  links?: ScenarioLink[];
  /** Each link carries gradients only from its first agent to its second. */
  directed?: boolean;
  /** The links of each round, taken in turn. */
  schedule?: ScenarioLink[][];
}

export type GradientMap =
  | { type: "uniform"; q?: number }
  | { type: "adaptive"; q?: number }
  | { type: "log"; q?: number }
  | { type: "linear"; q?: never }
  | { type: "saturation"; level: number; q?: never }
  | { type: "sign-power"; mu1: number; mu2: number; q?: never }
  | { type: "single-bit"; q?: never };

export type SoftLimits =
  | { type: "penalty"; shape: "linear" | "softplus" | "power"; c: number; mu?: number; kappa?: number }
  | { type: "barrier"; shape: "log" | "inverse"; c: number };

export type Limits = { type: "hard" } | SoftLimits;

export type Law = "link" | "node";

export interface Protocol {
  law?: Law;
  map?: GradientMap;
  /** η, used as given. */
  step?: number;
  /** The part of a link's last transfer that is repeated, in [0, 1). */
  momentum?: number;
  limits?: Limits;
}

export interface Channel {
  /** Gradient bits in a frame. */
  bits?: number;
  /** Chance that a frame is lost, in [0, 1). */
  loss?: number;
  /** Chance that a frame arrives twice, in [0, 1]. */
  duplicate?: number;
  delayMs?: [least: number, most: number];
}

/** How many of each fault the simulator injects, at seeded times. */
export interface Faults {
  /** One board loses power, perhaps in the middle of a flash write. */
  powerCuts?: number;
  /** Every board loses power at once. */
  blackouts?: number;
  /** Links are cut, in one direction or both. */
  partitions?: number;
  /** One board loses power and its flash. */
  wipes?: number;
}

/** All in milliseconds, above zero. */
export interface Timing {
  /** Wait before asking again for a frame that has not come. */
  retryMs?: number;
  /** Silence after which the rounds go on without a neighbor. */
  timeoutMs?: number;
  /** Gap between frames on a link at rest. */
  heartbeatMs?: number;
  /** Least gap between flash writes. */
  storeMs?: number;
  /** Version 2 only: the mean gap between records that the flash can bear for good. */
  wearMs?: number;
}

export type ScenarioVersion = 1 | 2;

export interface Scenario {
  /** The format's version; a file without one is version 1. */
  version?: ScenarioVersion;
  /** Keeps this fleet's topics apart from others on the same broker. */
  name?: string;
  /** Shown after amounts, such as "A" or "MW". */
  unit?: string;
  total: Amount;
  agents: ScenarioAgent[];
  /** The wanted bound on ‖shares − optimum‖₂. */
  epsilon?: number;
  /** The amount that one integer unit of a share stands for: a power of ten. */
  resolution?: Amount;
  seed?: number;
  network?: Network;
  protocol?: Protocol;
  channel?: Channel;
  faults?: Faults;
  events?: ScenarioEvent[];
  timing?: Timing;
  /** Version 1 only: the id of the board that stores the total; the first, unless given. */
  keeper?: string;
  /** "open": boards may join and leave. "releasable": a dead board's share may also be released. */
  membership?: "fixed" | "open" | "releasable";
  /** The total follows this. `total` is then the most that there ever is. */
  meter?: Meter;
  /** Equals that cannot all be on take turns of this length; 0 for never. */
  rotateMs?: number;
  /** Set by the reader, never by a file: no agent has a cost of its own, so no cost is worth showing. */
  withoutCosts?: true;
}

/** The way to a field, such as ["agents", 3, "min"]. */
export type FieldPath = readonly (string | number)[];

/** Names a field as its author would look for it: "chargers.csv, row 7". The empty path gives the file. */
export type Locate = (path: FieldPath) => string;

/** The clock of a table of events that gives times of day. It is only shown, and is no part of the scenario. */
export interface TableClock {
  /** What it reads at the start: from 1970 if it has dates, and otherwise from its first midnight. */
  startMs: number;
  hasDates: boolean;
  /** In order. From `atMs` on, its time zone is `byMs` ahead of that at the start, as in summer. */
  shifts: { atMs: number; byMs: number }[];
}

export interface LoadedScenario {
  scenario: Scenario;
  locate: Locate;
  /** What the reader left out or assumed, for the user to see. */
  warnings: string[];
  /** The numbers of a piecewise or polynomial cost as they were typed, where a float would spell any otherwise. */
  spellings?: Map<Cost, string[]>;
  clock?: TableClock;
}

/** Command-line values that take the place of the file's. */
export interface Overrides {
  total?: Amount;
  /** A distance, or a percentage of the total such as "1%". */
  epsilon?: number | string;
  q?: number;
  bits?: number;
  loss?: number;
  seed?: number;
  /** Of a file that names none. It never replaces a file's own. */
  version?: ScenarioVersion;
  /** The path of a table, whose events are added to the file's. */
  events?: string;
}
