/** The form that each entry of a log must have. */
import * as z from "zod";
import { ENTRIES } from "../../firmware/v1/ledger/fleet-config.ts";
import { pathText } from "../../scenario/wording.ts";
import { type Entry, LOG_VERSION, type LogSetup } from "../audit/entry.ts";

const whole = z.int();
const count = whole.min(0);
/** The range of a date. */
const atMs = z.number().min(-8e15).max(8e15);
const spanMs = z.number().min(0);
const retained = z.literal(true).optional();
const promised = { decimals: whole.min(-400).max(400), sumOnly: z.string().optional() };
const patience = { staleMs: count, lateMs: count, newsMs: count.optional() };

function agentsWith<Shape extends z.ZodRawShape>(shape: Shape) {
  const agent = z.object({ id: z.string(), neighbors: z.array(count) }).and(z.object(shape));
  return z
    .array(agent)
    .min(1)
    .refine((agents) => {
      const ends = agents.map(({ neighbors }) => new Set(neighbors));
      return agents.every(({ neighbors }, i) => neighbors.every((j) => ends[j]?.has(i)));
    }, "a link has only one end");
}

const keeperPlan = z
  .object({
    ...promised,
    id: count,
    keeper: count,
    terms: z.array(whole).min(ENTRIES),
    costCells: count,
    agents: agentsWith({ start: whole, min: whole, lowest: whole, step: whole.min(1), on: whole }),
  })
  .refine(({ keeper, agents }) => keeper < agents.length, "the keeper is not among the agents");

const ledgerPlan = z.object({
  ...promised,
  planId: count,
  totalUnits: whole,
  lowestSumUnits: whole,
  wholeParts: whole.min(1),
  isSite: z.boolean(),
  hasMeter: z.boolean(),
  agents: agentsWith({
    startParts: whole,
    partsBefore: whole,
    lowestUnits: whole,
    minUnits: whole,
    maxUnits: whole,
    stepUnits: whole.min(1),
    onUnits: whole,
    firstStanding: count,
  }),
});

const meter = z.object({
  readings: z.array(z.object({ keys: z.array(z.string()), factor: z.number(), places: whole })).min(1),
  partsPerUnit: whole.min(1),
  offsetParts: whole,
  mostUnits: whole,
  fallbackUnits: whole,
  timeoutMs: spanMs,
});

const keeperSetup = z.object({ version: z.literal(1), plan: keeperPlan, ...patience });

const resourcesStart = z.object({
  atMs,
  version: z.literal(2),
  resources: z
    .array(keeperSetup.extend({ id: z.string() }))
    .min(1)
    .refine((all) => new Set(all.map(({ plan }) => plan.agents.length)).size === 1, "their agents differ"),
});

const start = z.discriminatedUnion("version", [
  keeperSetup.extend({ atMs }),
  z.object({
    version: z.literal(2),
    atMs,
    plan: ledgerPlan,
    ...patience,
    followMs: z.array(spanMs),
    reactMs: spanMs,
    releasable: z.array(count),
    meter: meter.optional(),
  }),
]);

const FORMS = new Map<string, z.ZodType>([
  ["start", start],
  [
    "report",
    z.object({ atMs, board: count, resource: count.optional(), fields: z.array(z.unknown()), retained }),
  ],
  ["reading", z.object({ atMs, place: count, payload: z.string(), retained })],
  ["offline", z.object({ atMs, board: count })],
  ["foreign", z.object({ atMs, board: count, plan: z.string(), online: z.boolean() })],
  ["broker", z.object({ atMs, connected: z.boolean() })],
  ["verdict", z.object({ atMs, verdict: z.string(), reasons: z.array(z.string()) })],
  ["stop", z.object({ atMs })],
]);

/** Version 1's reports are flat. */
const flatReport = z.object({ fields: z.array(whole) });

export function isKnownType(type: string): boolean {
  return FORMS.has(type);
}

/** Why an entry of a known type cannot be used, after this start. */
export function flawOf(entry: Entry, opening: LogSetup | undefined): string | undefined {
  if (entry.type === "start" && Number(entry.version) > LOG_VERSION) {
    return `this log has version ${Number(entry.version)}, and this Sumkeep reads up to version ${LOG_VERSION}. Use a newer Sumkeep`;
  }
  const setups = opening && "resources" in opening ? opening.resources : [opening];
  const setup = setups[(entry.type === "report" && entry.resource) || 0];
  const form = entry.type === "start" && "resources" in entry ? resourcesStart : FORMS.get(entry.type);
  const isFlat = entry.type === "report" && setup?.version === 1;
  const error = form?.safeParse(entry).error ?? (isFlat ? flatReport.safeParse(entry).error : undefined);
  const issue = error?.issues[0];
  if (issue) return `${pathText(issue.path as string[])} is damaged (${issue.message})`;
  if (entry.type === "report" && !setup) return `the plan has no resource ${entry.resource}`;
  if (entry.type === "reading" && !(setup?.version === 2 && setup.meter?.readings[entry.place]))
    return `the plan has no reading ${entry.place}`;
  const isStray = (entry.type === "report" || entry.type === "offline") && !setup?.plan.agents[entry.board];
  return isStray ? `the plan has no board ${entry.board}` : undefined;
}
