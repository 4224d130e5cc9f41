/** All that `import … from "sumkeep"` gives. Other programs rely on it: add to it, and never change what is here. */
export type { Device } from "../firmware/espruino/device.ts";
export type { ResourcesResult } from "../grade/resources/result.ts";
export type { Result } from "../grade/result.ts";
export { InputError } from "../scenario/input-error.ts";
export { startAgent } from "./agent.ts";
export { load, plan, simulate } from "./planning.ts";
export type {
  Agent,
  AgentOptions,
  LoadOptions,
  Plan,
  ResourcesAgentOptions,
  ResourcesPlan,
  ResourcesScenario,
  Scenario,
  SimulateOptions,
} from "./types.ts";
