/**
 * The terms are all that the whole fleet must agree on and that can change: the total, raised mins and
 * membership. The keeper alone writes them; they spread link by link, and the highest version wins.
 * They are a list of integers: a head, then an entry for each agent that differs from the plan.
 */

// The head.
export const VERSION = 0;
export const FLEET_TOTAL = 1;
/** The version at which the present shedding began, or 0. */
export const SHEDDING = 2;
/** While shedding: the total less all mins when it began, and the part of that which is left, times FINE. */
export const ROOM = 3;
export const KEPT = 4;
export const ENTRIES = 5;

// An entry, after the agent's index.
/** Added to the planned min. */
export const MIN_SHIFT = 1;
/** Added to the start, and taken from the keeper's. */
export const START_SHIFT = 2;
/** Counts up through the four standings below, so turn % 4 is the present one. */
export const TURN = 3;
export const ENTRY_CELLS = 4;

export const MEMBER = 0;
/** The board's links are frozen, so that what it holds can be read from its neighbors. */
export const LEAVING = 1;
/** The board holds only its min, and its links' counters are zero. */
export const GONE = 2;
/** As GONE, but a neighbor without a record waits: the links may open at any moment. */
export const JOINING = 3;

export function entryOf(terms: number[], index: number, cell: number): number {
  for (let at = ENTRIES; at < terms.length; at += ENTRY_CELLS) {
    if (terms[at] === index) return terms[at + cell];
  }
  return 0;
}

export function sumOfEntries(terms: number[], cell: number): number {
  let sum = 0;
  for (let at = ENTRIES; at < terms.length; at += ENTRY_CELLS) sum += terms[at + cell];
  return sum;
}

export function standingOf(terms: number[], index: number): number {
  return entryOf(terms, index, TURN) % 4;
}

/** What the terms add to an agent's planned start. `first` is the terms before any change. */
export function shiftOf(terms: number[], first: number[], index: number, keeper: number): number {
  if (index !== keeper) return entryOf(terms, index, START_SHIFT);
  return terms[FLEET_TOTAL] - first[FLEET_TOTAL] - sumOfEntries(terms, START_SHIFT);
}
