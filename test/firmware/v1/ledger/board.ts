/** One version 1 board, whose state a test sets by hand. */
import { startAgent } from "../../../../firmware/v1/agent.ts";
import { commit, updateSetpoint } from "../../../../firmware/v1/ledger/ledger.ts";
import { partsOf } from "../../../../plan/firmware-parts.ts";
import { settingsOf } from "../../../../plan/v1/agent-settings.ts";
import { planOf, wishScenario } from "../../../support/fleets/fleets.ts";

const plan = planOf(wishScenario([10, 20, 30], 60));

/** The middle board of three, which starts with 200 units of 600. Board 0 is the keeper. */
export const SETTINGS = {
  ...settingsOf(plan, 1),
  ...{ terms: [0, 600, 0, 0, 0], startUnits: 200, minSumUnits: 60, totalRange: [100, 900] },
  ...{ bootUnits: 5, lowestUnits: 10, minUnits: 20, maxUnits: 500, stepUnits: 1, costTerms: [7, 8] },
  ...{ marginUnits: 0, slackUnits: 3, pullUnits: 40, storeMs: 1000, hops: 2, mostHops: 5 },
};

/** It has booted from these slots. `acts` is what it has done since. */
export function boot(settings = {}, slots = []) {
  const acts = [];
  const port = {
    applySetpoint: (units) => acts.push(`set ${units}`),
    sendFrame() {},
    storeRecord(slot, record) {
      slots[slot] = record;
      acts.push(`store ${slot}`);
    },
  };
  const agent = startAgent({ ...SETTINGS, ...settings }, partsOf(plan, 1), port, [...slots], 7, 0);
  return { agent, links: agent.links, slots, acts, booting: acts.splice(0) };
}

/** The same with its first record, in epoch 1 with both neighbors, and with nothing left to tell. */
export function running(settings) {
  const board = boot(settings);
  commit(board.agent);
  updateSetpoint(board.agent);
  Object.assign(board.agent, { epoch: 1, unreported: false });
  for (const link of board.links) link.joined = true;
  board.acts.length = 0;
  return board;
}

/** Terms of version 1 with the planned total, and these [index, min shift, start shift, turn]. */
export const termsWith = (...entries) => [1, 600, 0, 0, 0, ...entries.flat()];

export const each = ({ links }, field) => links.map((link) => link[field]);
