/** All that `import … from "sumkeep"` gives. Other programs rely on it: add to it, and never change what is here. */
export type { Device } from "../firmware/port/device.ts";
export { InputError } from "../plan/input-error.ts";
export type { Result } from "../plan/result.ts";
export { startAgent } from "./agent.ts";
export { load, plan, simulate } from "./planning.ts";
export type { Agent, AgentOptions, LoadOptions, Plan, Scenario, SimulateOptions } from "./types.ts";
