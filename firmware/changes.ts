/** Putting a new fact, a new total, or new local settings into effect. */

import { isNewer, KEY, keepFact, TOTAL_KEY, VALUE, VERSION } from "./facts.ts";
import { BAND, FACT_GENERATION, FENCED, GONE, keepInOrder, regroup } from "./ledger/membership.ts";
import { saveSoon } from "./ledger/payments.ts";
import { expiryMs, totalAt } from "./meter/meter.ts";
import { refreshAims } from "./rounds/aims.ts";
import type { Settings } from "./settings.ts";
import { reviewSoon } from "./sites/entries.ts";
import type { Agent, Fact } from "./state.ts";
import { isDue, leastOver } from "./time.ts";

/** Whether it is the standing of another board. */
export function isOthers(settings: Settings, fact: Fact): boolean {
  return fact[KEY] !== TOTAL_KEY && fact[KEY] <= settings.count && fact[KEY] !== 1 + settings.index;
}

/** Returns whether the fact was news. */
export function learn(agent: Agent, fact: Fact): boolean {
  const settings = agent.settings;
  const old = agent.facts[fact[KEY]];
  // A released board keeps only the fence of a later release, also where its board has since returned. If all others
  // forget that release, its board may be running on older counters, and nobody must then take over what it holds.
  if (
    settings.hasMembership &&
    agent.standing === GONE &&
    isOthers(settings, fact) &&
    fact[FACT_GENERATION] > (old ? old[FACT_GENERATION] : 0)
  ) {
    const generation = fact[fact[VALUE] === FENCED ? fact.length - 1 : FACT_GENERATION];
    fact = [0, fact[KEY], fact[VERSION] - (fact[VERSION] % BAND), FENCED, 0, generation];
  }
  if (!isNewer(fact, old)) return false;
  keepFact(agent, fact);
  if (settings.isSite && fact[KEY] > settings.count) reviewSoon(agent);
  else {
    agent.saveByMs = 0;
    agent.unreported = true;
    if (settings.hasMembership && fact[KEY] !== TOTAL_KEY) {
      keepInOrder(agent, fact);
      regroup(agent);
      refreshAims(agent);
    }
  }
  return true;
}

/**
 * The total is the operator's, or the meter's if that is lower. A reading counts once it has lasted: a lower one for
 * `dipMs`, and a higher one for `riseMs`. A site then keeps to the total before for `graceMs`, which is its time to move
 * what a small drop leaves to the devices that go on. The fallback holds at once, so a site shares it out beforehand.
 */
export function followTotal(agent: Agent): void {
  const settings = agent.settings;
  const fact = agent.facts[TOTAL_KEY];
  let units = fact ? fact[VALUE] : settings.totalUnits;
  let limitUnits = units;
  let patience = 1;
  if (settings.hasMeter) {
    let leftUnits = totalAt(agent.meter, agent.nowMs);
    if (isDue(agent, expiryMs(agent.meter))) patience = 0;
    if (settings.dipMs)
      leftUnits = 0 - leastOver(agent, agent.meter.dipWindow, -leftUnits, patience * settings.dipMs);
    limitUnits = Math.min(units, leftUnits);
    if (settings.riseMs) leftUnits = leastOver(agent, agent.totalWindow, leftUnits, settings.riseMs);
    units = Math.min(units, leftUnits);
    if (settings.isSite && isDue(agent, expiryMs(agent.meter) - settings.earlyMs))
      units = Math.min(units, agent.meter.metering.fallbackUnits);
  }
  limitUnits = settings.isSite
    ? 0 - leastOver(agent, agent.limitWindow, -limitUnits, patience * settings.graceMs)
    : units;
  if (limitUnits !== agent.limitUnits) agent.unreported = true;
  agent.limitUnits = limitUnits;
  if (units === agent.totalUnits) return;
  agent.totalUnits = units;
  refreshAims(agent);
}

/** Takes [min, max, ...cost terms]. Returns false, and changes nothing, if the board could not keep to them. */
export function setLocal(agent: Agent, values: number[]): boolean {
  const fits =
    values[0] >= agent.settings.lowestUnits &&
    values[1] >= values[0] &&
    (agent.settings.isSite || values.length === agent.local.length - 1);
  if (fits && values.join() !== agent.local.slice(1).join()) {
    agent.local = [agent.local[0] + 1].concat(values);
    saveSoon(agent);
    refreshAims(agent);
  }
  return fits;
}
