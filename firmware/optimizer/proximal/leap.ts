/**
 * A group with only a hair of room above its limits moves λ by a hair a round, however far off the price is. So at
 * the end of each lap of rounds, a λ that has drifted leaps on, and further each time, until it is thrown back.
 *
 * The rounds are in step, so all agents leap at once and alike, and no share moves. One that leaps more than its
 * neighbors is pulled back and stops. It starts again only at the end of a cycle, together with the others.
 */
import { LANDED, LEAP, LEVEL, PRICE } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";

export const LAPS_IN_CYCLE = 4;

const GROWTH = 3;

/** In levels: the least first leap, and how many sizes it takes in turn, so that no overshoot repeats for ever. */
const FIRST_LEAP = 4;
const SIZES = 13;

/** For the last round of a lap. λ is `price`, and stays within ±`edge`. */
export function leap(
  optimizer: Optimizer,
  at: number,
  price: number,
  edge: number,
  endsCycle: boolean,
): void {
  const row = optimizer.agentRows;
  const drift = price - row[at + LANDED];
  if (row[at + LEAP] * drift > 0) row[at + LEAP] *= GROWTH;
  else if (endsCycle && Math.abs(drift) > FIRST_LEAP * LEVEL)
    row[at + LEAP] = (drift > 0 ? LEVEL : -LEVEL) * (FIRST_LEAP + (optimizer.round % SIZES));
  else row[at + LEAP] = 0;
  row[at + LANDED] = Math.max(-edge, Math.min(edge, price + row[at + LEAP]));
  row[at + PRICE] += row[at + LANDED] - price;
  if (row[at + LEAP]) optimizer.moving = true;
}
