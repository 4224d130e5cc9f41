/** Reads the fields that firmware/v1/wire/report.ts writes. */

import { ENTRIES, ENTRY_CELLS } from "../../firmware/v1/ledger/fleet-config.ts";
import {
  AT_REST,
  DROPPED,
  HAS_SETPOINT,
  IS_CONFIRMED,
  JOINED,
  UNSAVED,
} from "../../firmware/v1/wire/report.ts";
import { FORMAT } from "../../firmware/wire/packing.ts";
import type { AuditPlan } from "./audit-plan.ts";

export interface LinkReport {
  peerLife: number;
  joined: boolean;
  dropped: boolean;
  sequence: number;
  totalUnits: number;
  paidUnits: number;
  creditedUnits: number;
}

/** The fields are those of `Agent` in firmware/v1/state.ts. */
export interface AgentReport {
  index: number;
  life: number;
  /** Counts this life's reports. */
  number: number;
  atRest: boolean;
  unsaved: boolean;
  confirmed: boolean;
  serial: number;
  depth: number;
  epoch: number;
  round: number;
  shareUnits: number;
  setpointUnits?: number;
  symbol: number;
  multiplier: number;
  clips: number;
  floorUnits: number;
  spareUnits: number;
  refusal: number;
  links: LinkReport[];
  local: number[];
  terms: number[];
}

const HEAD_FIELDS = 17;
const LINK_FIELDS = 6;

/** Undefined unless the fields are a whole report from this agent under this plan. */
export function readReport(plan: AuditPlan, index: number, fields: number[]): AgentReport | undefined {
  const localAt = HEAD_FIELDS + LINK_FIELDS * (plan.graph.firstEnd[index + 1] - plan.graph.firstEnd[index]);
  const termsAt = localAt + 2 + plan.costCells;
  const entryFields = fields.length - termsAt - ENTRIES;
  if (fields[0] !== FORMAT || fields[1] !== plan.fleet.planId) return undefined;
  if (!(entryFields >= 0 && entryFields % ENTRY_CELLS === 0)) return undefined;
  const links: LinkReport[] = [];
  for (let at = HEAD_FIELDS; at < localAt; at += LINK_FIELDS) {
    links.push({
      peerLife: fields[at],
      joined: (fields[at + 1] & JOINED) > 0,
      dropped: (fields[at + 1] & DROPPED) > 0,
      sequence: fields[at + 2],
      totalUnits: fields[at + 3],
      paidUnits: fields[at + 4],
      creditedUnits: fields[at + 5],
    });
  }
  const flags = fields[4];
  return {
    index,
    life: fields[2],
    number: fields[3],
    atRest: (flags & AT_REST) > 0,
    unsaved: (flags & UNSAVED) > 0,
    confirmed: (flags & IS_CONFIRMED) > 0,
    serial: fields[5],
    depth: fields[6],
    epoch: fields[7],
    round: fields[8],
    shareUnits: fields[9],
    setpointUnits: flags & HAS_SETPOINT ? fields[10] : undefined,
    symbol: fields[11],
    multiplier: fields[12],
    clips: fields[13],
    floorUnits: fields[14],
    spareUnits: fields[15],
    refusal: fields[16],
    links,
    local: fields.slice(localAt, termsAt),
    terms: fields.slice(termsAt),
  };
}
