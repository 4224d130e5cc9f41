/** Which pieces of the firmware a plan uses. */

import { exchangeByLink, exchangeByNode } from "../firmware/optimizer/laws/exchange.ts";
import { COST } from "../firmware/optimizer/layout.ts";
import { encodeAdaptive, encodeAhead } from "../firmware/optimizer/maps/adaptive.ts";
import { exchange, type Optimizer, type Parts } from "../firmware/optimizer/optimizer.ts";
import { proximalLimit } from "../firmware/optimizer/proximal/limit.ts";
import { encodeNearest, encodeSwaying, proximalExchange } from "../firmware/optimizer/proximal/link.ts";
import { hardLimit } from "../firmware/optimizer/v1/hard-limit.ts";
import { keep } from "../firmware/v1/ledger/keeper.ts";
import type { AgentParts } from "../firmware/v1/state.ts";
import type { Cost } from "../scenario/scenario.ts";
import { kindOf } from "./costs/table.ts";
import { wallOf } from "./limits/table.ts";
import { mapKindNamed, mapNameOf } from "./maps/table.ts";
import type { Plan } from "./plan.ts";

/** For links without a band, and with one. */
const PROXIMAL_ENCODERS = {
  uniform: [encodeSwaying, encodeNearest],
  adaptive: [encodeAdaptive, encodeAhead],
};

function exchangePartOf({ curve, scenario, proximal }: Plan): Parts["exchange"] {
  if (!curve) return proximal ? proximalExchange : exchange;
  return scenario.protocol?.law === "node" ? exchangeByNode : exchangeByLink;
}

function gradientPartOf({ proximal }: Plan, cost: Cost): Parts["gradient"] {
  return proximal ? kindOf(cost).proximalPart : kindOf(cost).part;
}

export function partsOf(plan: Plan, index: number): AgentParts {
  const map = plan.curve ?? mapKindNamed(mapNameOf(plan));
  return {
    gradient: gradientPartOf(plan, plan.problem.costs[index]),
    limit: plan.proximal ? proximalLimit : plan.soft ? wallOf(plan.soft).part : hardLimit,
    encode: plan.proximal ? PROXIMAL_ENCODERS[plan.proximal.map][plan.fleet.linkBand ? 1 : 0] : map.encode,
    decode: map.decode,
    exchange: exchangePartOf(plan),
    ...(index === plan.fleet.keeper && { keep }),
  };
}

/** Parts for one optimizer that holds every agent's row, whatever their costs. */
export function fleetPartsOf(plan: Plan): Parts {
  const parts = partsOf(plan, 0);
  const gradients = plan.problem.costs.map((cost) => gradientPartOf(plan, cost));
  if (gradients.every((code) => code === parts.gradient)) return parts;
  const rowCells = COST + plan.costCells;
  return {
    ...parts,
    gradient: (optimizer: Optimizer, at: number) => gradients[at / rowCells](optimizer, at),
  };
}
