/** Tells a row of totals from an agent. */

import { InputError } from "../input-error.ts";
import { show } from "../wording.ts";

export interface TableAgent {
  id: string;
  cost?: Record<string, unknown>;
  [field: string]: unknown;
}

const WORDS =
  "(?:grand ?|sub-? ?)?totals?|sum|summe|gesamt(?:summe)?|insgesamt|totale|totaal|totalt|totaux|somme|suma|summa|soma|razem|итого|всего|合计|总计|合計|합계|Σ";
const NAMES_TOTAL = new RegExp(`^\\P{L}*(?:${WORDS})[^\\p{L}\\d]*$`, "iu");
const MENTIONS_TOTAL = new RegExp(`(?<!\\p{L})(?:${WORDS})(?!\\p{L})`, "iu");

function mentionsTotal(id: string): boolean {
  return MENTIONS_TOTAL.test(id);
}

export function namesTotal(id: string): boolean {
  return NAMES_TOTAL.test(id);
}

/** The agent's numbers, by field. */
function numbersOf({ id: _id, cost = {}, ...amounts }: TableAgent): Record<string, unknown> {
  const { type: _type, ...factors } = cost;
  return { ...factors, ...amounts };
}

/** Whether the row holds the sums of the others: in all its limits or, without any, in all its cost. */
function holdsSums(agents: TableAgent[], row: TableAgent): boolean {
  const filled = Object.entries(numbersOf(row)).filter(([, value]) => Number(value) !== 0);
  const limits = filled.filter(([field]) => field in row);
  const compared = limits.length > 0 ? limits : filled;
  // One limit that happens to add up is no sign, if the row lacks another that a sum would have.
  const lacking = ["min", "max"].some((field) => !(field in row) && agents.some((agent) => field in agent));
  return (
    compared.length > 0 &&
    (!lacking || mentionsTotal(row.id)) &&
    compared.every(([field, value]) => {
      let sum = 0;
      for (const agent of agents) if (agent !== row) sum += Number(agent[field] ?? agent.cost?.[field] ?? 0);
      // A sheet may show its sum rounded.
      return Math.abs(sum - Number(value)) <= 1e-4 * Math.abs(sum);
    })
  );
}

/**
 * Removes a proven row of totals from `agents` and `rows`, and returns warnings. Sums stand first or last;
 * a row elsewhere, or with other figures, that is plainly called a total is refused.
 */
export function dropTotals(agents: TableAgent[], rows: number[], placeOf: (row: number) => string): string[] {
  const warnings: string[] = [];
  for (const end of ["last", "first"]) {
    const index = end === "last" ? agents.length - 1 : 0;
    if (agents.length < 2 || !holdsSums(agents, agents[index])) continue;
    const { id } = agents[index];
    const subject = `${placeOf(rows[index])}: ${show(id)} holds the sums of the other rows`;
    if (namesTotal(id) || (agents.length > 2 && mentionsTotal(id))) {
      warnings.push(`${subject}, and is left out.`);
      agents.splice(index, 1);
      rows.splice(index, 1);
    } else if (agents.length > 2) {
      warnings.push(`${subject}, but is taken as an agent. If it is a row of totals, delete it.`);
    }
  }
  const named = agents.findIndex(({ id }) => namesTotal(id));
  if (named >= 0) {
    throw new InputError(
      `${placeOf(rows[named])}: ${show(agents[named].id)} looks like a row of totals. Delete it or, if it is an agent, give it another id.`,
    );
  }
  const doubtful = agents.findIndex(({ id }) => mentionsTotal(id));
  if (doubtful >= 0) {
    warnings.push(
      `${placeOf(rows[doubtful])}: ${show(agents[doubtful].id)} is taken as an agent. If it is a row of totals, delete it.`,
    );
  }
  return warnings;
}
