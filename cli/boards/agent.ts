import { homedir } from "node:os";
import { join } from "node:path";
import { fileNamesOf } from "../../deploy/build/file-names.ts";
import { lockFolder } from "../../deploy/host/folder-lock.ts";
import { type HostOptions, prepareFolder } from "../../deploy/host/host.ts";
import { startAnyAgent } from "../../deploy/host/node-agent.ts";
import type { Plan } from "../../plan/plan.ts";
import { layoutOf } from "../../plan/resources/any-plan.ts";
import { brokerOptionsOf, explainBrokerError, isRefusal } from "../../protocol/broker.ts";
import { fleetName } from "../../scenario/fleet-name.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Overrides } from "../../scenario/scenario.ts";
import type { BrokerFlags } from "../broker-options.ts";
import { tell, warn } from "../output.ts";
import { indexOfAgent, planAndWarn } from "./flags.ts";

function defaultFolder(plan: Plan, index: number): string {
  const home = process.env.XDG_STATE_HOME || join(homedir(), ".local", "state");
  const names = fileNamesOf(plan.scenario.agents.map((entry) => entry.id));
  return join(home, "sumkeep", fleetName(plan.scenario), names[index]);
}

/** Runs until a signal. A broker that is away is waited for; one that refuses the first login is an error. */
export async function agent(
  file: string,
  flags: Overrides & BrokerFlags & { agent: string; state?: string },
): Promise<void> {
  const plan = await planAndWarn(file, flags);
  const index = indexOfAgent(plan, file, flags.agent);
  const broker = brokerOptionsOf(flags);
  const folder = flags.state ?? defaultFolder(layoutOf(plan), index);
  prepareFolder(folder);
  await lockFolder(folder);

  let end: (refusal?: string) => void;
  const ended = new Promise<string | undefined>((resolve) => {
    end = resolve;
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => end());
  let everConnected = false;
  const told = new Set<string>();
  const options: HostOptions = {
    broker,
    folder,
    onConnect() {
      everConnected = true;
      told.clear();
      tell(`${flags.agent} is connected to ${broker.url}, and keeps its records in ${folder}.`);
    },
    onBrokerError(error) {
      const message = explainBrokerError(broker, error);
      if (!everConnected && isRefusal(error)) end(message);
      else if (!told.has(message)) tell(`${message} Still trying.`);
      told.add(message);
    },
    onWarning: warn,
    onRestart: (error) => tell(`${flags.agent} starts again from its records: ${error.message}`),
  };
  const running = await startAnyAgent(plan, index, options, (amounts) =>
    process.stdout.write(`${amounts.join(" ")}\n`),
  );
  const refusal = await ended;
  await running.stop();
  if (refusal) throw new InputError(refusal);
}
