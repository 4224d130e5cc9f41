/** Reading the flags that `build`, `flash` and `agent` have in common. */

import { type Login, loginsOf, type Users, usersOf } from "../../deploy/access/logins.ts";
import { type BoardName, profileOf } from "../../deploy/build/boards.ts";
import type { WifiLogin } from "../../deploy/build/client-wiring.ts";
import { flashYearsOf, WANTED_YEARS } from "../../deploy/build/flash-life.ts";
import type { Program, ProgramOptions } from "../../deploy/build/program.ts";
import { settingsOf } from "../../plan/agent-settings.ts";
import { type AnyPlan, hasResources, layoutOf } from "../../plan/resources/any-plan.ts";
import { type BrokerOptions, brokerOptionsOf, secretOf } from "../../protocol/broker.ts";
import { InputError } from "../../scenario/input-error.ts";
import type { Overrides } from "../../scenario/scenario.ts";
import { nearest, show } from "../../scenario/wording.ts";
import type { BrokerFlags } from "../broker-options.ts";
import { planAnyFile } from "../options.ts";
import { warn } from "../output.ts";

export interface ProgramFlags extends Overrides, BrokerFlags {
  board: BoardName;
  code?: string;
  console?: boolean;
  boardLogins?: boolean;
  json?: boolean;
}

export interface Site extends ProgramOptions {
  broker: BrokerOptions;
  users: Users;
  /** With --board-logins: all but the operator's, by user name. */
  logins?: Map<string, Login>;
}

export async function planAndWarn(file: string, flags: Overrides): Promise<AnyPlan> {
  const planned = await planAnyFile(file, flags);
  const plan = "optimum" in planned ? planned.plan : planned;
  for (const warning of plan.warnings) warn(warning);
  return plan;
}

export function indexOfAgent(plan: AnyPlan, file: string, id: string): number {
  const ids = plan.scenario.agents.map((agent) => agent.id);
  if (ids.includes(id)) return ids.indexOf(id);
  const near = nearest(id, ids);
  const advice = near ? `Did you mean ${show(near)}?` : `Its first is ${show(ids[0])}.`;
  throw new InputError(`--agent: ${file} has no agent ${show(id)}. ${advice}`);
}

function wifiLoginOf(board: BoardName): WifiLogin | undefined {
  if (!profileOf(board).wifi) return undefined;
  const name = secretOf("SUMKEEP_WIFI_NAME");
  if (name) return { name, password: secretOf("SUMKEEP_WIFI_PASSWORD") };
  throw new InputError(
    `--board ${board} needs a Wi-Fi network. Set SUMKEEP_WIFI_NAME, and SUMKEEP_WIFI_PASSWORD unless it is open.`,
  );
}

export function siteOf(plan: AnyPlan, flags: ProgramFlags): Site {
  const { obstacleToChange } = layoutOf(plan);
  if (flags.code && obstacleToChange)
    warn(`setMax, setMin and setCost will return false, since ${obstacleToChange}`);
  if (layoutOf(plan).scenario.agents.some(({ output, demand }) => output ?? demand))
    warn("a board's program has no output or demand: only Node agents do. On a board, use --code.");
  const broker = brokerOptionsOf(flags);
  const users = usersOf(layoutOf(plan), broker);
  const logins = flags.boardLogins ? loginsOf(layoutOf(plan), broker) : undefined;
  return {
    broker,
    users,
    logins,
    board: flags.board,
    brokerOf: (index) => ({ ...broker, ...logins?.get(users.boards[index]) }),
    wifi: wifiLoginOf(flags.board),
    codeFile: flags.code,
    console: flags.console,
  };
}

/** `programs` are by the agent's index. Only version 2 bounds how often a board writes. */
export function warnOfWear(plan: AnyPlan, board: BoardName, programs: Map<number, Program>): void {
  if (hasResources(plan) || plan.scenario.version !== 2) return;
  let worst = { index: 0, years: Infinity };
  for (const [index, { text }] of programs) {
    const years = flashYearsOf(settingsOf(plan, index), profileOf(board), text.length);
    if (years < worst.years) worst = { index, years };
  }
  if (worst.years >= WANTED_YEARS) return;
  const wearMs = Math.ceil((settingsOf(plan, worst.index).wearMs * WANTED_YEARS) / worst.years / 1000) * 1000;
  warn(
    `if the fleet never rests, ${show(plan.scenario.agents[worst.index].id)} wears out its flash in about ` +
      `${worst.years.toFixed(1)} years. For ${WANTED_YEARS}, set timing.wearMs to ${wearMs}.`,
  );
}
