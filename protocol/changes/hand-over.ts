/** A release's second fact, which gives a fenced board's links the counters of one that has paid out all it held. */
import { FACT_GENERATION, FENCED, GONE, NETS } from "../../firmware/ledger/membership.ts";
import type { Fact } from "../../firmware/state.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import type { AgentReport } from "../agent-report.ts";
import { CRC } from "../checksum.ts";
import { endToward, factsOf, reachedFrom, standingOf } from "../fleet-facts.ts";
import {
  cellsOf,
  GENERATION_STEP,
  idOf,
  nextGeneration,
  renewFence,
  sendStanding,
  takingPart,
} from "./membership-facts.ts";
import { refused, type Step, standInAdvice, waitFor } from "./step.ts";
import type { View } from "./view.ts";

/** What a gone neighbor's own release left on its link to this board, as moved toward that neighbor. */
function netOfGone({ facts }: View, index: number, neighbor: number): number {
  const [own, theirs] = [facts[1 + index], facts[1 + neighbor] as Fact];
  const netIn = (fact: Fact, receiver: number): number =>
    fact[fact.findIndex((cell, at) => at >= NETS && (at - NETS) % 2 === 0 && cell === receiver) + 1];
  if (own && own[FACT_GENERATION] > theirs[FACT_GENERATION]) return netIn(own, neighbor);
  return 0 - netIn(theirs, index);
}

/**
 * What boards without a record hold together, but for their links to one board. Undefined until they know, and until
 * all have started the rounds that the fence stops. In earlier ones, some may yet recover and keep what they hold.
 */
function heldApartFrom({ plan, reports }: View, group: Set<number>, index: number): number | undefined {
  let parts = 0;
  for (const i of group) {
    const { startParts, neighbors } = plan.agents[i];
    parts += startParts;
    for (const [place, link] of (reports[i] as AgentReport).links.entries()) {
      const j = neighbors[place];
      if (group.has(j) && !(link.joined && reports[j]?.epoch === reports[i]?.epoch)) return undefined;
      if (j === index || group.has(j)) continue;
      if (reports[j]?.recorded && !link.known && standingOf(plan, factsOf([reports[i]]), j) !== GONE)
        return undefined;
      parts += link.creditedParts - link.paidParts;
    }
  }
  return parts;
}

/**
 * Each link keeps the net that the neighbor knows. Neighbors without a record know none, and use nothing, so theirs are
 * chosen to leave them nothing. Then one neighbor gets all that is left.
 */
export function handOver(view: View, index: number): Step {
  const { plan, facts, reports } = view;
  const { id, neighbors, startParts } = plan.agents[index];
  const { fencedAt, renewals, allowed } = cellsOf(facts[1 + index]);
  // Two releases that knew nothing of each other could each hand a holding to the other's board.
  if (nextGeneration(view) < fencedAt && !reports[index]) {
    return refused(
      `An earlier release has been forgotten since "${id}" was fenced, and only that board may still know of it. ` +
        `Bring it back. If it is dead for good, let it join again first. ${standInAdvice(id)}`,
    );
  }
  // It may hold a release that all others have forgotten, and would take a second one for the same.
  if (!reports[index] && !takingPart(view).some((i) => reports[i]?.recorded))
    return refused(
      `No member has a record, so only "${id}" can tell whether it was released before. Bring it back. ${standInAdvice(id)}`,
    );
  const isOpen = (j: number): boolean => standingOf(plan, facts, j) < FENCED;
  const isBlank = (j: number): boolean => isOpen(j) && reports[j]?.recorded === false;
  const evened = new Set<number>();
  const nets: number[] = [];
  for (const j of neighbors) {
    if (!isOpen(j)) nets.push(netOfGone(view, index, j));
    else if (!isBlank(j)) {
      const { creditedParts, paidParts } = endToward(plan, reports[j] as AgentReport, index);
      nets.push(creditedParts - paidParts);
    } else if (evened.has(j)) nets.push(0);
    else {
      const group = reachedFrom(plan, j, isBlank);
      const fenced = [...group]
        .flatMap((i) => plan.agents[i].neighbors)
        .find((k) => k !== index && standingOf(plan, facts, k) === FENCED);
      if (fenced !== undefined) {
        return refused(
          `${idOf(view, j)} has no record, and cannot learn what it holds while ${idOf(view, fenced)} is half released ` +
            `too. Let that board join first. If it is dead: ${standInAdvice(plan.agents[fenced].id)}`,
        );
      }
      const parts = heldApartFrom(view, group, index);
      if (parts === undefined) return waitFor([...group]);
      for (const i of group) evened.add(i);
      nets.push(0 - parts);
    }
  }
  nets[neighbors.findIndex(isOpen)] += startParts - sum(nets);
  // An earlier hand-over may be under way, or with a silent board. With a record lost since, this one has other nets.
  const checksum = evened.size > 0 ? CRC.checksum(nets.join()) : allowed;
  if (checksum !== allowed) return renewFence(view, index, checksum);
  const generation = Math.max(nextGeneration(view), fencedAt) + renewals * GENERATION_STEP;
  const pairs = neighbors.flatMap((j, place) => [j, nets[place]]);
  return sendStanding(view, index, GONE, [generation, ...pairs]);
}
