/** Refuses a program that its board could not hold, or a network or broker that it could not reach. */
import { addressOf, type BrokerOptions } from "../../protocol/broker.ts";
import { InputError } from "../../scenario/input-error.ts";
import { type BoardName, profileOf } from "./boards.ts";
import type { WifiLogin } from "./client-wiring.ts";
import { stackBytesOf } from "./stack.ts";

/** Set a little above the peaks on the Linux build, sampled as bench/footprint.ts does. */
const BLOCKS_AT_LEAST = 150;
const BLOCKS_PER_FUNCTION = 8;
const BLOCKS_PER_LINK = 70;
const BLOCKS_PER_OFFER = 60;
const BLOCKS_PER_RESOURCE = 150;
const BLOCKS_PER_NUMBER = 3;
/** A board's blocks hold about half as much text as the Linux build's, and its Wi-Fi driver needs some too. */
const BOARD_MARGIN = 1.25;
/** The estimate of the stack misses calls through a variable. */
const STACK_MARGIN = 1.15;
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
  if (profileOf(board).wifi && /^(localhost|127\..*|0\.0\.0\.0)$/i.test(host)) {
    throw new InputError(
      `--broker: to a board, ${host} is the board itself. Give the broker's address on the board's network.`,
    );
  }
  return broker;
}

export function checkWifi({ name, password = "" }: WifiLogin, board: BoardName): void {
  const { wifi, title } = profileOf(board);
  if (!wifi) return;
  for (const [variable, text, mostBytes] of [
    ["SUMKEEP_WIFI_NAME", name, wifi.nameBytes],
    ["SUMKEEP_WIFI_PASSWORD", password, wifi.passwordBytes],
  ] as const) {
    const bytes = Buffer.byteLength(text);
    if (bytes > mostBytes)
      throw new InputError(
        `${variable} has ${bytes} bytes, and ${title} takes at most ${mostBytes}. Use a shorter one.`,
      );
    if (wifi.onlyAscii && /[^ -~]/.test(text))
      throw new InputError(
        `${variable} has a character outside ASCII, which ${title} cannot pass on. Use one without.`,
      );
  }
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

export interface Needs {
  /** The variable blocks, and the bytes of stack, that a program is expected to need at its peak. */
  blocks: number;
  stackBytes: number;
}

/** Code stays in flash, so memory goes by the number of functions, and by the load. */
function blocksOf({ resources, links, numbers, offers = 0 }: Load, program: string): number {
  const functions = program.split(/\bfunction\b|=>/).length - 1;
  return (
    BLOCKS_AT_LEAST +
    BLOCKS_PER_FUNCTION * functions +
    (resources ? resources * (BLOCKS_PER_RESOURCE + BLOCKS_PER_LINK * links) : BLOCKS_PER_LINK * links) +
    BLOCKS_PER_NUMBER * numbers +
    BLOCKS_PER_OFFER * offers
  );
}

/** What else than its links weighs on a board, and how to lighten that. */
function burdenOf({ resources, numbers, offers }: Load): [string, string] {
  if (resources) return [` and ${resources} resources`, " or constraints"];
  if (offers) return [` in a site of ${offers} boards`, ", split the site"];
  if (BLOCKS_PER_NUMBER * numbers <= BLOCKS_PER_LINK) return ["", ""];
  return [
    ` and ${numbers} numbers for costs or a schedule`,
    ", shorten the fleet's longest cost or its schedule",
  ];
}

/** `userCode` is the part of the program that the firmware calls at its deepest. */
export function checkFits(id: string, load: Load, board: BoardName, program: string, userCode = ""): Needs {
  const profile = profileOf(board);
  const firmware = program.replace(userCode, "");
  const stackBytes = Math.ceil(
    (stackBytesOf(firmware) + (userCode ? stackBytesOf(userCode) : 0)) * STACK_MARGIN * profile.frameRatio,
  );
  if (stackBytes > profile.stackBytes) {
    const advice =
      board === "esp8266"
        ? "That board is not supported: use --board esp32c3."
        : "Make your own code's calls less deep, or use a larger board.";
    throw new InputError(
      `${id}: its program needs about ${stackBytes} bytes of stack, and ${profile.title} has ${profile.stackBytes}. ${advice}`,
    );
  }
  const blocks = Math.ceil(blocksOf(load, program) * (board === "linux" ? 1 : BOARD_MARGIN));
  if (blocks > profile.blocks) {
    const [burden, advice] = burdenOf(load);
    throw new InputError(
      `${id}: with ${load.links} links${burden} its program needs about ${blocks} variable blocks, and ${profile.title} has ` +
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
  return { blocks, stackBytes };
}
