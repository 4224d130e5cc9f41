/**
 * Facts are what the whole fleet must come to agree on. Each has a key and a version, and spreads link by link; of
 * two with one key the higher version wins, and then the greater text. So any board can take a change, in any order,
 * and none is special.
 *
 * An agent stamps the facts that it takes with a count of its own. A neighbor acknowledges a stamp, and is sent
 * what has a later one.
 */
import type { Agent, Fact } from "./state.ts";

// A fact's cells.
export const STAMP = 0;
export const KEY = 1;
export const VERSION = 2;
export const VALUE = 3;

/** [total]. Key 1 + i is agent i's standing, and key 1 + count + i its entry in a site, which is not stored. */
export const TOTAL_KEY = 0;

export function isNewer(fact: Fact, than: Fact | undefined): boolean {
  return (
    !than ||
    fact[VERSION] > than[VERSION] ||
    (fact[VERSION] === than[VERSION] && fact.slice(VALUE).join() > than.slice(VALUE).join())
  );
}

export function keepFact(agent: Agent, fact: Fact): void {
  const old = agent.facts[fact[KEY]];
  if (old) agent.factLog.splice(agent.factLog.indexOf(old), 1);
  fact[STAMP] = ++agent.stamp;
  agent.facts[fact[KEY]] = fact;
  agent.factLog.push(fact);
  agent.wakeMs = 0;
}

export function storedFacts(agent: Agent): Fact[] {
  return agent.factLog.filter((fact: Fact) => fact[KEY] <= agent.settings.count);
}
