/** One agent of a live fleet, inside the caller's process. */
import { isAsyncFunction } from "node:util/types";
import * as z from "zod";
import { lockFolder } from "../deploy/host/folder-lock.ts";
import { prepareFolder } from "../deploy/host/host.ts";
import { startNodeAgent } from "../deploy/host/node-agent.ts";
import { deviceAmount } from "../plan/problem/coefficients.ts";
import { brokerOptionsOf, explainBrokerError } from "../protocol/broker.ts";
import { InputError } from "../scenario/input-error.ts";
import { show } from "../scenario/wording.ts";
import { plans } from "./handles.ts";
import { checkOptions, rethrow, withOptionNames } from "./options.ts";
import type { Agent, AgentOptions, Plan } from "./types.ts";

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

async function start(planned: Plan, id: string, options: AgentOptions): Promise<Agent> {
  const plan = plans.open(planned, "startAgent");
  const index = planned.ids.indexOf(id);
  if (index < 0) throw new InputError(`No agent has the id ${show(id)}.`);
  checkOptions(agentOptions, options);
  const { state: folder, onSetpoint, onConnect, onError = (error) => process.emitWarning(error) } = options;
  const broker = brokerOptionsOf(options);
  prepareFolder(folder);
  const unlock = await lockFolder(folder);

  const told = new Set<string>();
  const starting = startNodeAgent(plan, index, {
    broker,
    folder,
    onSetpoint: (units) => onSetpoint(deviceAmount(plan, index, units)),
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
  });
  const running = await starting.catch((error) => {
    unlock();
    throw error;
  });
  return { stop: () => running.stop().finally(unlock) };
}

/** Resolves once the agent runs on its stored records. It then waits for its broker for as long as it takes. */
export function startAgent(plan: Plan, id: string, options: AgentOptions): Promise<Agent> {
  return start(plan, id, options).catch(rethrow);
}
