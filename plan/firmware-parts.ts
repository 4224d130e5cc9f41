/** Which pieces of the firmware a plan uses: as code for the host, and by file and name for a board's program. */
import { keep } from "../firmware/ledger/keeper.ts";
import { exchangeByLink, exchangeByNode } from "../firmware/optimizer/laws/exchange.ts";
import { COST } from "../firmware/optimizer/layout.ts";
import { hardLimit } from "../firmware/optimizer/limits/hard.ts";
import { exchange, type Optimizer, type Parts } from "../firmware/optimizer/optimizer.ts";
import type { AgentParts } from "../firmware/state.ts";
import { kindOf } from "./costs/table.ts";
import { wallOf } from "./limits/table.ts";
import { mapKindOf } from "./maps/table.ts";
import type { Plan } from "./plan.ts";

export interface Part<Role extends keyof AgentParts> {
  /** Under firmware/. */
  file: string;
  name: string;
  code: NonNullable<AgentParts[Role]>;
}

export type PartList = { [Role in keyof AgentParts]: Part<Role> };

function exchangePartOf({ curve, scenario }: Plan): Part<"exchange"> {
  if (!curve) return { file: "optimizer/optimizer.ts", name: "exchange", code: exchange };
  return scenario.protocol?.law === "node"
    ? { file: "optimizer/laws/exchange.ts", name: "exchangeByNode", code: exchangeByNode }
    : { file: "optimizer/laws/exchange.ts", name: "exchangeByLink", code: exchangeByLink };
}

export function partListOf(plan: Plan, index: number): PartList {
  const map = plan.curve ?? mapKindOf(plan.scenario);
  return {
    gradient: kindOf(plan.problem.costs[index]).part,
    limit: plan.soft
      ? wallOf(plan.soft).part
      : { file: "optimizer/limits/hard.ts", name: "hardLimit", code: hardLimit },
    encode: map.encode,
    decode: map.decode,
    exchange: exchangePartOf(plan),
    ...(index === plan.fleet.keeper && { keep: { file: "ledger/keeper.ts", name: "keep", code: keep } }),
  };
}

export function partsOf(plan: Plan, index: number): AgentParts {
  const entries = Object.entries(partListOf(plan, index)).map(([role, part]) => [role, part.code]);
  return Object.fromEntries(entries) as AgentParts;
}

/** Parts for one optimizer that holds every agent's row, whatever their costs. */
export function fleetPartsOf(plan: Plan): Parts {
  const parts = partsOf(plan, 0);
  const gradients = plan.problem.costs.map((cost) => kindOf(cost).part.code);
  if (gradients.every((code) => code === parts.gradient)) return parts;
  const rowCells = COST + plan.costCells;
  return {
    ...parts,
    gradient: (optimizer: Optimizer, at: number) => gradients[at / rowCells](optimizer, at),
  };
}
