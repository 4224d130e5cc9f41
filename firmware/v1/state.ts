/** An agent's state, and the port through which it acts. It has no I/O, clock or randomness of its own. */
import type { Optimizer, Parts } from "../optimizer/optimizer.ts";
import type { Bytes } from "../wire/packing.ts";
import type { Settings } from "./settings.ts";

/** None of these may call back into the agent before it returns. */
export interface Port {
  /** Sends a frame to the neighbor on a link. It may be lost, repeated or late. */
  sendFrame: (link: number, frame: Bytes) => void;
  /** Replaces slot 0 or 1, and returns only once that would survive a power cut. Throws if it cannot. */
  storeRecord: (slot: number, record: Bytes) => void;
  /** Returns only once the device has been told. */
  applySetpoint: (setpointUnits: number) => void;
  /** The fields of a report, for whoever watches; see report.ts. */
  sendReport: (fields: number[]) => void;
}

export interface AgentParts extends Parts {
  /** For the keeper alone; see keeper.ts. */
  keep?: (agent: Agent, command?: number[]) => void;
  /** Holds back a round that is due. A board with several resources keeps their rounds in step with it. */
  mayStart?: (agent: Agent) => boolean;
}

export interface Link {
  /** The link's place among the agent's links, and its row in the optimizer. */
  place: number;
  at: number;

  /** The neighbor's life that this end is bound to; 0 before the first contact. */
  peerLife: number;
  /** What a new life of the neighbor must echo before it is believed. */
  challenge: number;
  /** When that life was first heard, and for how long after that it is kept out of the rounds. */
  metMs: number;
  holdMs: number;
  /** From the neighbor's status: its depth, its terms' version, and how much of `paid` it has credited. */
  peerDepth: number;
  peerVersion: number;
  peerCredited: number;

  /** Whether both ends have started the present epoch from the same total. */
  joined: boolean;
  /** Whether the rounds go on without this link. */
  dropped: boolean;
  /** Whether either end is not a member. */
  closed: boolean;
  /** Rounds booked on this link in the present epoch. */
  sequence: number;
  /** The tag of the neighbor's first frame of the epoch. */
  peerTag: number;
  /** The neighbor's codes for this round and the next, or −1. */
  code: number;
  nextCode: number;

  /** All that this end has ever paid over the link, and all that it has been paid, in share units. */
  paid: number;
  credited: number;

  /** Status flags to send now; 0 for none. */
  outbox: number;
  sentMs: number;
  /** The last proof that frames pass both ways. */
  heardMs: number;
  /** Since when this end has wanted something from the other, or −1. */
  waitingMs: number;
}

export interface Agent {
  settings: Settings;
  port: Port;
  parts: AgentParts;
  optimizer: Optimizer;
  links: Link[];

  /** A random number that tells this boot from all others. */
  life: number;
  nowMs: number;
  /** When the caller must next call `tick`. */
  wakeMs: number;
  quietUntilMs: number;

  /** The fleet restarts its rounds, under a higher epoch, whenever a link returns. 0 without a record. */
  epoch: number;
  /** Rounds completed in this epoch. */
  round: number;
  firstTag: number;
  /** This agent's codes for the present round and the last, or −1. */
  code: number;
  lastCode: number;

  /** The stored record's serial number; 0 while there is none that is known to be the newest. */
  serial: number;
  /** The next record's serial number is one more than this. */
  lastSerial: number;
  /** Whether the state has moved on from the stored record. */
  unsaved: boolean;
  nextStoreMs: number;
  /** How far, in links, every board is known to have what its min needs; −1 if this one has not. */
  depth: number;
  /** BESIDE_RECORD, once it is known that `hops` may not be far enough for the depth; else 0. */
  besideRecord: number;
  /** Whether a member with a record has shown the same terms, so that a neighbor which they call gone need not be heard. */
  termsAttested: boolean;
  /** Whether it is known, in this life, that this board has not been released. */
  confirmed: boolean;

  terms: number[];
  /** The start, with what changes have added, and the min that the keeper has approved. */
  baseUnits: number;
  minUnits: number;
  /** The part of the min that is in force. */
  floorUnits: number;
  /** What this agent held above its min when the present shedding began. */
  spareUnits: number;
  /** What only this agent decides: [version, max, ...cost terms]. */
  local: number[];
  /** A change that waits for the next flash write, and why the last one was refused; see commands.ts. */
  pending?: number[];
  refusal: number;

  setpointUnits?: number;
  reports: number;
  reportedMs: number;
  /** Whether there is news since the last report. */
  unreported: boolean;
}
