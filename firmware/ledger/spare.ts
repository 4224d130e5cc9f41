/** How often what a board holds may have to go round a ring of debts. */
export const MOST_TURNS = 8;

/**
 * How much of what it has free a board pays out, given what it owes on each link. It pays ahead of what it is owed, so
 * that a chain of debts is settled at once. But debts can form a ring, and a little would go round it for hours. So a
 * board that has little pays only what it owes on balance.
 */
export function spareOf(free: number, debts: number[]): number {
  let gross = 0;
  let net = 0;
  for (const debt of debts) {
    gross += Math.max(0, debt);
    net += debt;
  }
  return free * MOST_TURNS < gross ? Math.min(free, net) : free;
}
