/** A whole fleet on this machine. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import Big from "big.js";
import { deviceDecimals } from "../../plan/problem/coefficients.ts";
import { type AnyPlan, hasResources } from "../../plan/resources/any-plan.ts";
import { type BrokerOptions, connectBroker } from "../../protocol/broker.ts";
import { toUnits } from "../../scenario/amounts.ts";
import type { Amount } from "../../scenario/scenario.ts";
import { fileNamesOf } from "../build/file-names.ts";
import { findEspruino, startEspruinoAgent } from "./espruino-process.ts";
import { type HostOptions, type NodeAgent, prepareFolder } from "./host.ts";
import { startAnyAgent } from "./node-agent.ts";
import { flipNewestBit } from "./record-files.ts";

export type Engine = "node" | "espruino";

export interface FleetOptions {
  broker: BrokerOptions;
  /** Where boards have logins of their own. */
  brokerOf?: (index: number) => Partial<BrokerOptions>;
  /** Node agents run in this process; each Espruino agent is a child process, run by ESPRUINO_BIN. */
  engine: Engine | ((index: number) => Engine);
  /** Gets a folder for each agent's flash. */
  stateFolder: string;
  /**
   * In the last decimal of what the device is told, which without a coefficient is a share unit. Calls for different
   * Espruino agents come through different pipes, and so may be out of order.
   */
  onSetpoint?: (index: number, units: number) => void;
  /** The same as exact decimals, and with several resources all of a board's. */
  onAmounts?: (index: number, amounts: Amount[]) => void;
  /** A sentence about something that went wrong on an agent, which goes on. */
  onWarning?: (message: string) => void;
  /** The agents that stay off until `powerOn`. */
  startsOff?: (index: number) => boolean;
}

export interface Fleet {
  /** Stops an agent without warning. Its flash stays. */
  powerOff(index: number): Promise<void>;
  powerOn(index: number): Promise<void>;
  /** Erases the flash of an agent that is off. */
  wipe(index: number): void;
  /** Damages the newest record of an agent that is off, and `isNode`. */
  flipBit(index: number): void;
  /** Keeps an agent that `isNode` from its broker, also through a power cut. */
  setCutOff(index: number, isCutOff: boolean): Promise<void>;
  isNode(index: number): boolean;
  stop(): Promise<void>;
}

type Running = Pick<NodeAgent, "stop"> & Partial<NodeAgent>;

type Boot = (index: number, folder: string) => Promise<Running>;

function brokerOf(options: FleetOptions, index: number): BrokerOptions {
  return { ...options.broker, ...options.brokerOf?.(index) };
}

/** Each agent's is named after its id, and is one that `sumkeep agent --state` takes. */
export function foldersOf({ scenario }: AnyPlan, stateFolder: string): string[] {
  return fileNamesOf(scenario.agents.map(({ id }) => id)).map((name) => join(stateFolder, name));
}

function warnOfRestart({ scenario }: AnyPlan, index: number, options: FleetOptions, cause: string): void {
  options.onWarning?.(`${scenario.agents[index].id} starts again from its records: ${cause}`);
}

function tell(plan: AnyPlan, index: number, options: FleetOptions, amounts: Amount[]): void {
  options.onAmounts?.(index, amounts);
  if (!hasResources(plan))
    options.onSetpoint?.(index, toUnits(amounts[0], deviceDecimals(plan, index), "nearest"));
}

/** Builds every program first, so that a board that is powered on starts at once. */
async function espruinoBoot(plan: AnyPlan, indices: number[], options: FleetOptions): Promise<Boot> {
  const bin = findEspruino();
  const { programBuilder } = await import("../build/program.ts");
  const build = await programBuilder(plan, { board: "linux", brokerOf: (index) => brokerOf(options, index) });
  const programs = new Map<number, string>();
  for (const index of indices) programs.set(index, (await build(index)).text);
  return async (index, folder) => {
    prepareFolder(folder);
    return startEspruinoAgent(bin, folder, programs.get(index) as string, (line) => {
      // The console may first rub out its prompt.
      const printed = /setpoints?((?: -?\d+(?:\.\d+)?(?:e[-+]?\d+)?)+)/.exec(line)?.[1].trim().split(" ");
      if (printed)
        tell(
          plan,
          index,
          options,
          printed.map((text) => new Big(text).toFixed()),
        );
      const cause = /Restarting: (.*)/.exec(line)?.[1];
      if (cause) warnOfRestart(plan, index, options, cause);
    });
  };
}

/** Resolves once every agent has been started, which is before they have connected. */
export async function startFleet(plan: AnyPlan, options: FleetOptions): Promise<Fleet> {
  const { engine } = options;
  const indices = [...plan.scenario.agents.keys()];
  const engineOf = typeof engine === "string" ? () => engine : engine;
  const boards = indices.filter((index) => engineOf(index) === "espruino");
  const bootBoard = boards.length > 0 ? await espruinoBoot(plan, boards, options) : undefined;
  // Agents retry in silence, so a broker that cannot be used is reported here.
  await (await connectBroker(brokerOf(options, 0))).endAsync();

  const folders = foldersOf(plan, options.stateFolder);

  function boot(index: number): Promise<Running> {
    const folder = folders[index];
    if (bootBoard && engineOf(index) === "espruino") return bootBoard(index, folder);
    const hosting: HostOptions = {
      broker: brokerOf(options, index),
      folder,
      onWarning: options.onWarning,
      onRestart: (error) => warnOfRestart(plan, index, options, error.message),
    };
    return startAnyAgent(plan, index, hosting, (amounts) => tell(plan, index, options, amounts));
  }

  // Each agent's switches take turns, so two lives of one agent never run at once.
  const agents: Promise<Running | undefined>[] = indices.map(async () => undefined);
  let stopped = false;
  const cutOff = new Set<number>();
  async function inTurn(
    index: number,
    step: (running?: Running) => Promise<Running | undefined>,
  ): Promise<void> {
    const switched = agents[index].then(step);
    agents[index] = switched.catch(() => undefined);
    await switched;
  }

  function setPower(index: number, on: boolean): Promise<void> {
    return inTurn(index, async (running) => {
      if (!on) await running?.stop();
      if (!on || running || stopped) return on ? running : undefined;
      const booted = await boot(index);
      if (cutOff.has(index)) await booted.setCutOff?.(true);
      return booted;
    });
  }

  function setCutOff(index: number, isCutOff: boolean): Promise<void> {
    return inTurn(index, async (running) => {
      if (isCutOff !== cutOff.has(index)) await running?.setCutOff?.(isCutOff);
      cutOff[isCutOff ? "add" : "delete"](index);
      return running;
    });
  }

  const fleet: Fleet = {
    powerOff: (index) => setPower(index, false),
    powerOn: (index) => setPower(index, true),
    wipe: (index) => rmSync(folders[index], { recursive: true, force: true }),
    flipBit: (index) => flipNewestBit(folders[index]),
    setCutOff,
    isNode: (index) => engineOf(index) === "node",
    async stop() {
      stopped = true;
      await Promise.all(indices.map(fleet.powerOff));
    },
  };
  try {
    for (const index of indices) if (!options.startsOff?.(index)) await fleet.powerOn(index);
  } catch (error) {
    await fleet.stop();
    throw error;
  }
  return fleet;
}
