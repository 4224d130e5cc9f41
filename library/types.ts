/** The library's own types. They name nothing inside the package, so that its insides can change. */

declare const madeBy: unique symbol;

/** Each takes the place of the scenario's own value, as the flag of the same name does. */
export interface LoadOptions {
  /** As a string, it keeps every digit. */
  total?: string | number;
  /** A distance, or a percentage of the total such as "1%". */
  epsilon?: number | `${number}%`;
  q?: number;
  bits?: number;
  seed?: number;
  /** As `--scenario-version`: it is for a source that names none, and must not differ from one that does. */
  version?: 1 | 2;
  /** The path of a table, whose events are added to the scenario's own. */
  events?: string;
}

/** A well-formed scenario. Only `load` makes one. */
export interface Scenario {
  readonly [madeBy]: "load";
  /** The agents' ids, in the scenario's order. */
  readonly ids: readonly string[];
  /** What the reader left out or assumed. */
  readonly warnings: readonly string[];
}

/** A scenario that has a solution, with each agent's settings. Only `plan` makes one. */
export interface Plan {
  readonly [madeBy]: "plan";
  readonly ids: readonly string[];
  /** The quantizer's level, and the gradient bits in a frame. */
  readonly q: number;
  readonly bits: number;
  /** The bound on ‖shares − optimum‖₂ at rest, or null where none holds. */
  readonly epsilon: number | null;
  /** An estimate of the rounds until the fleet settles. */
  readonly rounds: number;
  /** The reader's, and the planner's. */
  readonly warnings: readonly string[];
}

/** What `load` gives for a scenario with several resources. In TypeScript, say so: `load<ResourcesScenario>(…)`. */
export interface ResourcesScenario {
  readonly [madeBy]: "load, with several resources";
  readonly ids: readonly string[];
  /** The resources' ids, in the scenario's order. */
  readonly resources: readonly string[];
  readonly warnings: readonly string[];
}

export interface ResourcesPlan {
  readonly [madeBy]: "plan, with several resources";
  readonly ids: readonly string[];
  readonly resources: readonly { readonly id: string; readonly q: number; readonly bits: number }[];
  /** No bound is promised. */
  readonly epsilon: null;
  readonly rounds: number;
  readonly warnings: readonly string[];
}

export interface SimulateOptions {
  /** The run ends after this many rounds, settled or not. */
  rounds?: number;
}

export interface AgentOptions {
  /** mqtt://HOST:PORT or mqtts://HOST:PORT. A login comes from this URL or the environment, as for the commands. */
  broker: string;
  /** The path of an mqtts:// broker's certificate authority, in PEM form. */
  ca?: string;
  /** The folder for this agent's records, and no other's. It is the agent's flash: keep it. */
  state: string;
  /**
   * Gets each setpoint as an exact decimal. What a lower one frees is given away as soon as this returns, so it
   * must have told the device by then. If it throws, nothing is given away, and the agent starts again.
   */
  onSetpoint(setpoint: string): void;
  /** The broker has accepted the agent, for the first time or again. */
  onConnect?(): void;
  /** The broker, the folder, `onSetpoint` or a demand has failed, and the agent goes on. The default is a process warning. */
  onError?(error: Error): void;
}

export interface ResourcesAgentOptions extends Omit<AgentOptions, "onSetpoint"> {
  /** As for one total, with all the agent's setpoints in the order of its `min`. */
  onSetpoint(setpoints: string[]): void;
}

export interface Agent {
  /** Ends the agent as a power cut would. Its share stays reserved until it starts again. */
  stop(): Promise<void>;
}
