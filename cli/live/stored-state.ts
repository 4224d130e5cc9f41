/** What `up` finds in its --state folder that a user would not expect from the file alone. */
import { foldersOf } from "../../deploy/host/fleet.ts";
import { readSlots } from "../../deploy/host/record-files.ts";
import { TOTAL_KEY, VALUE } from "../../firmware/facts.ts";
import type { StoredRecord } from "../../firmware/ledger/record.ts";
import { unseal } from "../../firmware/wire/seal.ts";
import type { Plan } from "../../plan/plan.ts";
import { CRC } from "../../protocol/checksum.ts";
import { factsOf } from "../../protocol/fleet-facts.ts";
import { toAmount } from "../../scenario/amounts.ts";

export function noticeOfState(plan: Plan, state: string): string | undefined {
  if (plan.scenario.version !== 2) return undefined;
  const slots = foldersOf(plan, state).flatMap((folder) => readSlots(folder).flatMap((slot) => slot || []));
  const records = slots.flatMap((slot) => {
    const record = unseal(CRC, plan.fleet.planId, slot) as StoredRecord | undefined;
    return record ? [record] : [];
  });
  if (slots.length > 0 && records.length === 0) {
    return (
      `${state} holds records of another plan, as after a change to the file or to --total. ` +
      "The fleet starts afresh, without what set had changed."
    );
  }
  const total = factsOf(records.map(([, , facts]) => ({ facts })))[TOTAL_KEY];
  if (!total) return undefined;
  // A meter never gives more than the planned total.
  const { meter } = plan.scenario;
  if (meter ? total[VALUE] >= plan.totalUnits : total[VALUE] === plan.totalUnits) return undefined;
  return `the total is ${meter ? "at most " : ""}${toAmount(total[VALUE], plan.scale.decimals)}, as set left it in ${state}, and not the planned ${plan.scenario.total}.`;
}
