/** Reads the fields that firmware/wire/report.ts writes. */
import { KEY, VALUE } from "../firmware/facts.ts";
import type { Fact } from "../firmware/state.ts";
import { AT_REST, HAS_RECORD, IS_CONFIRMED, JOINED, KNOWN, UNSAVED } from "../firmware/wire/report.ts";
import type { LedgerPlan } from "../plan/ledger-plan.ts";

export interface LinkReport {
  joined: boolean;
  known: boolean;
  /** The same at both ends while they share a session. */
  session: number;
  generation: number;
  totalUnits: number;
  paidParts: number;
  creditedParts: number;
}

/** The fields are those of `Agent` in firmware/state.ts. */
export interface AgentReport {
  index: number;
  life: number;
  /** Counts this life's reports. */
  number: number;
  atRest: boolean;
  /** Whether a fact or an operator's setting is yet to be stored. */
  unsaved: boolean;
  confirmed: boolean;
  recorded: boolean;
  epoch: number;
  round: number;
  totalUnits: number;
  limitUnits: number;
  setpointUnits: number;
  /** In a site, what the board was last allotted. */
  shareUnits: number;
  /** In a site, its offer's; see firmware/sites/offer.ts. */
  rank?: number;
  symbol: number;
  multiplier: number;
  clips: number;
  localVersion: number;
  minUnits: number;
  maxUnits: number;
  /** Absent while they are the plan's. */
  costTerms?: number[];
  facts: Fact[];
  links: LinkReport[];
  /** Where devices are slow: until when the last report's setpoint stood, by the board's own clock. */
  stoodUntilMs?: number;
}

/** Each agent's latest, by index. */
export type Reports = (AgentReport | undefined)[];

const HEAD_FIELDS = 8;
const LINK_FIELDS = 6;

function isIntegers(list: unknown, least: number): list is number[] {
  return Array.isArray(list) && list.length >= least && list.every(Number.isSafeInteger);
}

function isLists(lists: unknown, least: number): lists is number[][] {
  return Array.isArray(lists) && lists.every((list) => isIntegers(list, least));
}

/** Undefined unless the fields are a whole report from this agent. */
export function readReport(plan: LedgerPlan, index: number, fields: unknown[]): AgentReport | undefined {
  const planned = plan.agents[index];
  const head = fields.slice(0, HEAD_FIELDS);
  const [work, local, facts, links, stoodUntilMs] = fields.slice(HEAD_FIELDS);
  if (!isIntegers(head, HEAD_FIELDS) || !isIntegers(work, plan.isSite ? 2 : 4)) return undefined;
  if (!isIntegers(local, 0) || !(local.length === 0 || local.length >= 3)) return undefined;
  if (
    !isLists(facts, VALUE + 1) ||
    facts.some((fact) => !(fact[KEY] >= 0 && fact[KEY] <= plan.agents.length))
  )
    return undefined;
  if (!isLists(links, LINK_FIELDS) || links.length !== planned.neighbors.length) return undefined;
  const [life, number, flags, epoch, round, totalUnits, limitUnits, setpointUnits] = head;
  const [localVersion = 0, minUnits = planned.minUnits, maxUnits = planned.maxUnits] = local;
  const [symbol, multiplier, clips] = plan.isSite ? [0, 0, 0] : work.slice(1);
  return {
    index,
    life,
    number,
    atRest: (flags & AT_REST) > 0,
    unsaved: (flags & UNSAVED) > 0,
    confirmed: (flags & IS_CONFIRMED) > 0,
    recorded: (flags & HAS_RECORD) > 0,
    epoch,
    round,
    totalUnits,
    limitUnits,
    setpointUnits,
    shareUnits: work[0],
    rank: plan.isSite ? work[1] : undefined,
    symbol,
    multiplier,
    clips,
    localVersion,
    minUnits,
    maxUnits,
    costTerms: localVersion ? local.slice(3) : undefined,
    facts: facts.map((fact) => fact.slice()),
    links: links.map(([linkFlags, session, generation, total, paidParts, creditedParts]) => ({
      joined: (linkFlags & JOINED) > 0,
      known: (linkFlags & KNOWN) > 0,
      session,
      generation,
      totalUnits: total,
      paidParts,
      creditedParts,
    })),
    stoodUntilMs: Number.isSafeInteger(stoodUntilMs) ? (stoodUntilMs as number) : undefined,
  };
}
