/**
 * The status frame is the only frame besides the usual one. It tells all that a neighbor needs, so it serves
 * as handshake, repeat, payment and heartbeat, and any one that arrives makes up for all that were lost.
 * After FORMAT and the plan's id come these fields. A hello ends before FLAGS.
 */
export const LIFE = 2;
/** The receiver's life, as the sender knows it. */
export const PEER_LIFE = 3;
export const CHALLENGE = 4;
export const ECHO = 5;
export const FLAGS = 6;
export const DEPTH = 7;
export const EPOCH = 8;
export const SEQUENCE = 9;
export const FIRST_TAG = 10;
export const LINK_TOTAL = 11;
/** The sender's codes for rounds SEQUENCE − 1 and SEQUENCE, or −1. */
export const LAST_CODE = 12;
export const CODE = 13;
export const PAID = 14;
export const CREDITED = 15;
/** The terms' version, and the rest of the terms if the receiver may lack them. */
export const TERMS = 16;

/** The sender wants an answer. */
export const ASK = 1;
/** This is an answer, which proves that frames pass both ways. */
export const ANSWER = 2;
/** The sender knows that it is still a member. */
export const CONFIRMED = 4;
/** The sender has no record, and a board that has one stands in the way of its count; see recovery.ts. */
export const BESIDE_RECORD = 8;
/** This would be an answer, but the sender keeps the receiver out of the rounds for now. */
export const HELD = 16;
/** The link is closed, and the sender counts its depth over it all the same. Release 0.1.0 does not. */
export const CLOSED = 32;
