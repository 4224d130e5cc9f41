import { allocate } from "../../../firmware/sites/allocate.ts";
import { MAX, TICKET } from "../../../firmware/sites/offer.ts";
import { nextTicket, startsOne, updateOffer } from "../../../firmware/sites/rotation.ts";
import { Random } from "../../../plan/numerics/random.ts";
import { planOf } from "./fleets.ts";

/** A version 2 scenario. Each agent is a charger of 6 to 16 A in whole amps, but for the fields that it gives. */
export function chargers(total, agents, rest = {}) {
  const each = typeof agents === "number" ? Array(agents).fill({}) : agents;
  const charger = { min: 0, max: 16, minOn: 6, step: 1 };
  return {
    version: 2,
    unit: "A",
    total,
    agents: each.map((own, i) => ({ id: `c${i}`, ...charger, ...own })),
    ...rest,
  };
}

/** The fields of a charger whose cost is urgency·(max − x)², less its constant. */
export function urgent(urgency, max = 16) {
  return { max, cost: { type: "quadratic", a: urgency, b: -2 * urgency * max } };
}

/** A crowded site of 2 to 20 unlike chargers with costs, in whole amps. */
export function randomSite(seed) {
  const random = new Random(seed);
  const pick = (values) => values[Math.floor(random.next() * values.length)];
  const agents = Array.from({ length: 2 + (seed % 19) }, () => ({
    ...urgent(Math.round(10 * Math.exp(random.between(-1.5, 1.5))) / 10, pick([10, 16, 16, 20, 32])),
    minOn: pick([6, 6, 6, 8, 10]),
    step: pick([1, 1, 1, 2]),
    min: random.next() < 0.1 ? 10 : 0,
  }));
  const [mins, maxes] = ["min", "max"].map((limit) => agents.reduce((sum, agent) => sum + agent[limit], 0));
  return chargers(mins + Math.round((maxes - mins) * random.between(0.05, 0.95)), agents);
}

/** Every whole setpoint that an agent of a scenario can take. */
export function choicesOf({ min, max, minOn = min, step }) {
  const all = Array.from({ length: max - min + 1 }, (_, i) => min + i);
  return all.filter((amps) => amps % step === 0 && (amps === 0 || amps >= minOn));
}

export const quadraticAt = ({ cost: { a, b } }, amps) => a * amps * amps + b * amps;

/** The answer key: the least cost of exactly each whole sum up to the total, by trying every setpoint. */
export function leastCosts({ total, agents }, costAt = quadraticAt) {
  let least = [0, ...Array(total).fill(Infinity)];
  for (const agent of agents) {
    const choices = choicesOf(agent).map((amps) => [amps, costAt(agent, amps)]);
    const before = least;
    least = before.map((_, sum) =>
      Math.min(...choices.map(([amps, cost]) => (before[sum - amps] ?? Infinity) + cost)),
    );
  }
  return least;
}

/** The part of the attainable gain that a setting of this cost loses. */
export function lostPart(scenario, cost) {
  const best = Math.min(...leastCosts(scenario));
  const gain = scenario.agents.reduce((sum, agent) => sum + quadraticAt(agent, agent.min), -best);
  return gain && (cost - best) / gain;
}

/** A site in which every board sees every offer at once. */
export class CentralSite {
  nowMs = 0;
  /** Each time that the fleet stopped a device that wanted to go on. */
  stops = [];

  constructor(scenario) {
    const { site, totalUnits } = planOf(scenario);
    this.site = site;
    this.total = totalUnits;
    this.offers = site.offers.map((offer) => [...offer]);
    this.turns = site.restMs.map((restMs) => ({ restMs, rotateMs: site.rotateMs, sinceMs: 0, dueMs: 0 }));
    this.setpoints = this.offers.map(() => 0);
    /** Each device's setpoint times the milliseconds for which it had it. */
    this.given = this.offers.map(() => 0);
    this.settle();
  }

  settle() {
    for (let passes = 0, isChanged = true; isChanged; passes++) {
      if (passes > 10) throw new Error("The offers do not come to rest.");
      const before = this.setpoints;
      this.setpoints = allocate(this.offers, this.total);
      const highest = Math.max(...this.offers.map((offer) => offer[TICKET]));
      const ticket = nextTicket(highest, startsOne(this.offers, this.setpoints));
      isChanged = false;
      for (const [index, offer] of this.offers.entries()) {
        if (before[index] && !this.setpoints[index] && offer[MAX]) this.stops.push({ index, ms: this.nowMs });
        if (updateOffer(this.turns[index], offer, this.setpoints[index], ticket, this.nowMs))
          isChanged = true;
      }
    }
    return this;
  }

  setTotal(total) {
    this.total = total;
    return this.settle();
  }

  setMax(index, max) {
    this.offers[index] = this.site.offerAfter(index, this.offers[index], { max: String(max) });
    return this.settle();
  }

  wait(lastingMs) {
    for (const endMs = this.nowMs + lastingMs; this.nowMs < endMs; ) {
      const dueMs = Math.min(...this.turns.map((turn) => turn.dueMs));
      const nextMs = Math.min(endMs, dueMs);
      for (const [i, setpoint] of this.setpoints.entries()) this.given[i] += setpoint * (nextMs - this.nowMs);
      this.nowMs = nextMs;
      if (nextMs === dueMs) this.settle();
    }
    return this;
  }

  get running() {
    return [...this.setpoints.keys()].filter((i) => this.setpoints[i] > 0);
  }
}
