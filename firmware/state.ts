/** An agent's state, and the port through which it acts. It has no I/O, clock or randomness of its own. */
import type { Meter } from "./meter/meter.ts";
import type { Optimizer, Parts } from "./optimizer/optimizer.ts";
import type { Settings } from "./settings.ts";
import type { Turn } from "./sites/rotation.ts";
import type { Bytes } from "./wire/packing.ts";

/** What is sealed: integers, and lists of them. */
export type Fields = (number | Fields)[];

/** [stamp, key, version, ...values]; see facts.ts. */
export type Fact = number[];

/** None of these may call back into the agent. If one throws, the agent must not be called again. */
export interface Port {
  /** To all neighbors at once, and to one. A frame may be lost, repeated or late. */
  broadcast: (frame: Bytes) => void;
  sendFrame: (place: number, frame: Bytes) => void;
  /** Replaces slot 0 or 1, and returns only once that would survive a power cut. */
  storeRecord: (slot: number, record: Bytes) => void;
  /** Returns only once the device has been told. */
  applySetpoint: (setpointUnits: number) => void;
  /** The fields of a report, for whoever watches. They are the agent's own, so they must not be kept. */
  sendReport: (fields: Fields) => void;
  /** CRC-32, as zlib has it. */
  checksum: (text: Bytes) => number;
}

export interface Link {
  /** The link's place among the agent's links, its row in the optimizer, and the neighbor's index. */
  place: number;
  at: number;
  neighbor: number;

  /** The session: this end's token and the neighbor's, which is 0 while the link is down. */
  token: number;
  peerToken: number;
  /** The token that this end will take for its next session, and that of the last neighbor who asked for one. */
  nextToken: number;
  callerToken: number;
  /** The token of the neighbor's latest hello, when that was first heard or a session began, and how long it must last. */
  helloToken: number;
  steadyMs: number;
  probationMs: number;
  /** Whether the neighbor has told all its facts and counters in this session, and whether it has a record. */
  known: boolean;
  peerRecorded: boolean;

  /** All the parts that this end has paid over the link, and has been paid, since the link's generation began. */
  paid: number;
  credited: number;
  generation: number;
  /** How much of `paid` the neighbor has shown to have credited. */
  peerCredited: number;
  /** While recovering: what this end asks the neighbor's `paid` to be, or 0. */
  claim: number;
  /** Whether either end is fenced off, and whether the neighbor is gone; see ledger/membership.ts. */
  closed: boolean;
  gone: boolean;
  /** In a site: whether the link is in the tree that carries payments, and then what credited − paid should be. */
  inTree: boolean;
  targetParts: number;

  /** The latest stamp of this agent's facts that was sent, and that the neighbor has heard; and the same of its. */
  sentStamp: number;
  toldStamp: number;
  heardStamp: number;

  /** Whether the rounds wait for this link, and whether both ends have begun the epoch from the same total. */
  live: boolean;
  joined: boolean;
  /** The tag of the neighbor's first frame of the epoch. */
  firstTag: number;
  /** The neighbor's codes for this round and the next, or −1. */
  code: number;
  nextCode: number;

  /** Why a status is to be sent now; 0 if none is. */
  outbox: number;
  sentMs: number;
  heardMs: number;
  /** Since when a payment has been owed and the flash about to bear it; Infinity while none is. */
  owedMs: number;
  /** Since when this end has wanted something from the other, or −1. */
  waitingMs: number;
  /** When it last asked, and the running mean of the time from there to an answer. */
  askedMs: number;
  tripMs: number;
}

export interface Agent {
  settings: Settings;
  port: Port;
  parts: Parts;
  optimizer: Optimizer;
  links: Link[];

  /** A random number that tells this boot from all others. */
  life: number;
  nowMs: number;
  /** When the caller must next call `tick`. */
  wakeMs: number;
  quietUntilMs: number;

  /** The fleet restarts its rounds, under a higher epoch, whenever a link returns. */
  epoch: number;
  /** Rounds completed in this epoch. */
  round: number;
  firstTag: number;
  /** This agent's codes for the present round and the last, or −1. */
  code: number;
  lastCode: number;
  /** The live links and their number, how many of them have sent this round's code, and whether rounds may run. */
  peers: Link[];
  peerCount: number;
  codesHeard: number;
  ready: boolean;
  broadcastMs: number;

  /** Whether it knows what it holds. Until then it uses only its lowest, and stores nothing. */
  recorded: boolean;
  /** Whether it is known, in this life, that this board has not been released. */
  confirmed: boolean;
  /** When the next record is due: 0 if an operator waits for it, and Infinity if nothing has changed. */
  saveByMs: number;
  storedMs: number;
  /** When all records so far would have been written at the pace of `wearMs`. */
  wornUntilMs: number;
  /** Counts claims and payments, so that links take turns. */
  turns: number;
  /** When the next claim may be made, while recovering. */
  claimMs: number;

  /** By key; and in the order of their stamps, the latest of which is `stamp`. */
  facts: Fact[];
  factLog: Fact[];
  stamp: number;
  standing: number;
  /** What only this agent decides: [version, min, max, ...cost terms]. */
  local: number[];

  meter: Meter;
  /** The total that is being shared out, and the one that bounds the setpoint. They differ only in a site. */
  totalUnits: number;
  limitUnits: number;
  /** The recent past of the total, of its negative, and of what the board may use; see time.ts. */
  totalWindow: number[];
  limitWindow: number[];
  usableWindow: number[];
  setpointUnits: number;

  /** In a site: its offer and turn, what it was last allotted, and when to allocate again. */
  offer: number[];
  turn: Turn;
  grantedUnits: number;
  reviewMs: number;
  /** It pays only what it holds beyond this. Infinity while a site has no allocation. */
  keptParts: number;

  reports: number;
  reportedMs: number;
  /** When the setpoint first changed since then, or Infinity. */
  changedMs: number;
  /** Whether there is news since the last report. */
  unreported: boolean;
  /** Whether a payment waits for the flash. */
  isPaying: boolean;
  /** Since when it has had no work left, or Infinity. */
  calmMs: number;
}
