/** Refuses a program that its board could not hold, or a broker that it could not reach. */
import { addressOf, type BrokerOptions } from "../plan/broker.ts";
import { neighborsOf } from "../plan/graph.ts";
import { InputError } from "../plan/input-error.ts";
import type { Plan } from "../plan/plan.ts";
import { BOARDS, type BoardName } from "./boards.ts";

/** Set a little above what bench/footprint.ts measures. */
const BLOCKS_PER_FUNCTION = 8;
const BLOCKS_PER_LINK = 60;
/** A board's blocks hold about half as much text as the Linux build's, and its Wi-Fi driver needs some too. */
const BOARD_MARGIN = 1.25;
/** Storage must hold the program, and room to write records and to compact them. */
const SPARE_STORAGE_BYTES = 8192;

export function checkReachable(broker: BrokerOptions, board: BoardName): BrokerOptions {
  const { host, secure } = addressOf(broker);
  if (secure) {
    throw new InputError(
      `--broker: a board cannot use ${broker.url}, as it has no TLS. Give the boards an mqtt:// listener.`,
    );
  }
  if (host.includes(":"))
    throw new InputError(
      `--broker: Espruino has no IPv6. Give the broker's name or IPv4 address, not ${host}.`,
    );
  if (BOARDS[board].wifi && /^(localhost|127\..*|0\.0\.0\.0)$/i.test(host)) {
    throw new InputError(
      `--broker: to a board, ${host} is the board itself. Give the broker's address on the board's network.`,
    );
  }
  return broker;
}

/** Code stays in flash, so memory goes by the number of functions and links. Returns the blocks expected. */
export function checkFits(plan: Plan, index: number, board: BoardName, program: string): number {
  const profile = BOARDS[board];
  const { id } = plan.scenario.agents[index];
  const links = neighborsOf(plan.graph, index).length;
  const functions = program.split(/\bfunction\b|=>/).length - 1;
  const onLinux = BLOCKS_PER_FUNCTION * functions + BLOCKS_PER_LINK * links;
  const blocks = Math.ceil(onLinux * (board === "linux" ? 1 : BOARD_MARGIN));
  if (blocks > profile.blocks) {
    throw new InputError(
      `${id}: with ${links} links its program needs about ${blocks} variable blocks, and ${profile.title} has ` +
        `${profile.blocks}. Give it fewer links, or use a larger board.`,
    );
  }
  const mostBytes = profile.storageBytes - SPARE_STORAGE_BYTES;
  if (program.length > mostBytes) {
    throw new InputError(
      `${id}: its program is ${program.length} bytes, and ${profile.title} has room for ${mostBytes}. ` +
        "Shorten your own code, or use a larger board.",
    );
  }
  return blocks;
}
