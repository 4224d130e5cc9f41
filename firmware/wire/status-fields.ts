/**
 * A status tells one neighbor all that it needs, so any one that arrives makes up for all frames that were lost.
 * It is sent only to begin an epoch, to pay, to pass on facts, or to mend a loss.
 */
export const FLAGS = 0;
export const EPOCH = 1;
export const ROUND = 2;
export const FIRST_TAG = 3;
/** The sender's codes for rounds ROUND − 1 and ROUND, or −1. */
export const LAST_CODE = 4;
export const CODE = 5;
/** The latest stamp of the receiver's facts that the sender has heard. */
export const HEARD_STAMP = 6;
/** Facts that the receiver may lack, as a list of lists. */
export const FACTS = 7;
/** The rest is the link's ledger. A plan with several ledgers would repeat these for each. */
export const GENERATION = 8;
export const LINK_TOTAL = 9;
export const PAID = 10;
export const CREDITED = 11;
export const CLAIM = 12;

/** The sender wants an answer; this is one. */
export const ASK = 1;
export const ANSWER = 2;
export const RECORDED = 4;
/** The sender has more facts than it has told. */
export const MORE = 8;
/** Only in an outbox: send a status that neither asks nor answers. */
export const TELL = 16;
