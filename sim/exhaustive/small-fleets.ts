/** The fleets that are searched. Their quantizer is coarse, so that a few rounds bring them to rest. */
import { makePlan } from "../../plan/make-plan.ts";
import type { Plan } from "../../plan/plan.ts";
import { parseScenario } from "../../scenario/load.ts";

interface SmallFleet {
  /** What each board would take. Without costs, the fleet is a site, which only version 2 can be. */
  wishes: number[];
  isSite?: boolean;
  standby?: number;
  topology?: "ring";
  membership?: "releasable";
  changes?: object[];
}

const TOTAL = 36;
/** Time enough for a fleet to come to rest between two changes. */
const CHANGE_GAP_MS = 5000;

const FLEETS: Record<string, SmallFleet> = {
  "a pair": { wishes: [6, 30] },
  "a pair whose total falls": { wishes: [6, 30], changes: [{ total: 28 }] },
  "a pair that grows from standby": {
    wishes: [6, 30],
    standby: 1,
    changes: [{ agent: "b", action: "join" }],
  },
  "a line of 3": { wishes: [4, 4, 28] },
  "a ring of 3 that releases a board": {
    wishes: [4, 8, 24],
    topology: "ring",
    membership: "releasable",
    changes: [{ agent: "c", action: "release" }],
  },
  "a site of 2": { wishes: [8, 32], isSite: true },
  "a site of 3 whose total falls": { wishes: [6, 6, 32], isSite: true, changes: [{ total: 24 }] },
};

function planOf(
  version: number,
  { wishes, isSite, standby, topology, membership, changes }: SmallFleet,
): Plan {
  const agents = wishes.map((wish, i) => ({
    id: "abc"[i],
    min: 0,
    ...(isSite ? { max: wish, step: 1 } : { max: TOTAL, cost: { type: "quadratic", a: 1, b: -2 * wish } }),
    ...(i === standby && { standby: true }),
  }));
  const scenario = {
    version,
    total: TOTAL,
    agents,
    network: { topology: topology ?? "line" },
    membership,
    protocol: isSite ? undefined : { map: { type: "uniform", q: 0.5 } },
    events: changes?.map((change, at) => ({ atMs: CHANGE_GAP_MS * (at + 1), ...change })),
  };
  return makePlan(parseScenario(JSON.parse(JSON.stringify(scenario)), {}));
}

export function smallFleetsOf(version: number): { name: string; plan: () => Plan }[] {
  return Object.entries(FLEETS)
    .filter(([, { isSite }]) => version === 2 || !isSite)
    .map(([name, fleet]) => ({ name, plan: () => planOf(version, fleet) }));
}
