/** One agent of a live fleet, inside the caller's process. */
import { isAsyncFunction } from "node:util/types";
import * as z from "zod";
import { lockFolder } from "../deploy/host/folder-lock.ts";
import { type HostOptions, prepareFolder } from "../deploy/host/host.ts";
import { startAnyAgent } from "../deploy/host/node-agent.ts";
import { brokerOptionsOf, explainBrokerError } from "../protocol/broker.ts";
import { InputError } from "../scenario/input-error.ts";
import { show } from "../scenario/wording.ts";
import { plans } from "./handles.ts";
import { checkOptions, rethrow, withOptionNames } from "./options.ts";
import type { Agent, AgentOptions, Plan, ResourcesAgentOptions, ResourcesPlan } from "./types.ts";

const callback = z.custom((value) => typeof value === "function", "must be a function");

const agentOptions = z.strictObject({
  broker: z.string(),
  ca: z.string().optional(),
  state: z.string().min(1),
  onSetpoint: callback.refine(
    (value) => !isAsyncFunction(value),
    "must not be async, since the device must have been told by the time it returns",
  ),
  onConnect: callback.optional(),
  onError: callback.optional(),
});

async function start(
  planned: Plan | ResourcesPlan,
  id: string,
  options: AgentOptions | ResourcesAgentOptions,
): Promise<Agent> {
  const full = plans.open(planned, "startAgent");
  const plan = "optimum" in full ? full.plan : full;
  const index = planned.ids.indexOf(id);
  if (index < 0) throw new InputError(`No agent has the id ${show(id)}.`);
  checkOptions(agentOptions, options);
  const { state: folder, onSetpoint, onConnect, onError = (error) => process.emitWarning(error) } = options;
  const broker = brokerOptionsOf(options);
  prepareFolder(folder);
  const unlock = await lockFolder(folder);

  const told = new Set<string>();
  const hosting: HostOptions = {
    broker,
    folder,
    onConnect() {
      told.clear();
      onConnect?.();
    },
    onBrokerError(cause) {
      const message = withOptionNames(explainBrokerError(broker, cause));
      if (!told.has(message)) onError(new Error(message, { cause }));
      told.add(message);
    },
    onRestart: onError,
    onWarning: (message) => onError(new Error(message)),
  };
  const tell = onSetpoint as (setpoint: string | string[]) => void;
  const starting = startAnyAgent(plan, index, hosting, (amounts) =>
    tell("optimum" in full ? amounts : amounts[0]),
  );
  const running = await starting.catch((error) => {
    unlock();
    throw error;
  });
  return { stop: () => running.stop().finally(unlock) };
}

/** Resolves once the agent runs on its stored records. It then waits for its broker for as long as it takes. */
export function startAgent(plan: ResourcesPlan, id: string, options: ResourcesAgentOptions): Promise<Agent>;
export function startAgent(plan: Plan, id: string, options: AgentOptions): Promise<Agent>;
export function startAgent(
  plan: Plan | ResourcesPlan,
  id: string,
  options: AgentOptions | ResourcesAgentOptions,
): Promise<Agent> {
  return start(plan, id, options).catch(rethrow);
}
