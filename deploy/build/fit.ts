/** Refuses a program that its board could not hold, or a broker that it could not reach. */
import { addressOf, type BrokerOptions } from "../../protocol/broker.ts";
import { InputError } from "../../scenario/input-error.ts";
import { BOARDS, type BoardName } from "./boards.ts";

/** Set a little above the peaks on the Linux build, sampled as bench/footprint.ts does. */
const BLOCKS_PER_FUNCTION = 8;
const BLOCKS_PER_LINK = 60;
const BLOCKS_PER_RESOURCE = 150;
const BLOCKS_PER_NUMBER = 3;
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

export interface Load {
  /** Absent for one total, where the agent is folded into plain variables. */
  resources?: number;
  links: number;
  /** In the lists that the board keeps in memory. */
  numbers: number;
  /** In a site, a board keeps every board's. */
  offers?: number;
}

/** Code stays in flash, so memory goes by the number of functions, and by the load. Returns the blocks expected. */
export function checkFits(
  id: string,
  { resources, links, numbers }: Load,
  board: BoardName,
  program: string,
): number {
  const profile = BOARDS[board];
  const functions = program.split(/\bfunction\b|=>/).length - 1;
  const onLinux =
    BLOCKS_PER_FUNCTION * functions +
    (resources ? resources * (BLOCKS_PER_RESOURCE + BLOCKS_PER_LINK * links) : BLOCKS_PER_LINK * links) +
    BLOCKS_PER_NUMBER * numbers;
  const blocks = Math.ceil(onLinux * (board === "linux" ? 1 : BOARD_MARGIN));
  if (blocks > profile.blocks) {
    const [load, advice] = resources
      ? [` and ${resources} resources`, " or constraints"]
      : BLOCKS_PER_NUMBER * numbers > BLOCKS_PER_LINK
        ? [
            ` and ${numbers} numbers for costs or a schedule`,
            ", shorten the fleet's longest cost or its schedule",
          ]
        : ["", ""];
    throw new InputError(
      `${id}: with ${links} links${load} its program needs about ${blocks} variable blocks, and ${profile.title} has ` +
        `${profile.blocks}. Give it fewer links${advice}, or use a larger board.`,
    );
  }
  const mostBytes = profile.storageBytes - SPARE_STORAGE_BYTES;
  if (program.length > mostBytes) {
    throw new InputError(
      `${id}: its program is ${program.length} bytes, and ${profile.title} has room for ${mostBytes}. ` +
        "Shorten your own code, its cost or the schedule, or use a larger board.",
    );
  }
  return blocks;
}
