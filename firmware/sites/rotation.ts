/** A board's own turn: when its device starts, has run or waited long enough, is stopped, and has rested. */
import {
  IDLE,
  MAX,
  MIN,
  MIN_ON,
  OVERDUE,
  RAN_LONG,
  RANK,
  RESTING,
  RUNNING,
  TICKET,
  WAITING,
} from "./offer.ts";

export interface Turn {
  restMs: number;
  /** 0 for never. */
  rotateMs: number;
  /** When the device last started, stopped or arrived. At first, when the board booted. */
  sinceMs: number;
  /** When to call `updateOffer` again though nothing else has changed; Infinity for never. */
  dueMs: number;
}

/** Whether an allocation starts a device that was waiting. */
export function startsOne(offers: number[][], setpoints: number[]): boolean {
  return offers.some((offer: number[], at: number) => offer[RANK] % 2 && setpoints[at] > offer[MIN]);
}

/** A ticket is odd if it is taken as a device starts, so that all can tell a stop which made room for one. */
export function nextTicket(highestTicket: number, hasStart: boolean): number {
  return highestTicket - (highestTicket % 2) + (hasStart ? 3 : 2);
}

/**
 * Brings the offer's rank and ticket up to date, and says whether they changed. Call it after `setLimits`,
 * after each allocation, and at `turn.dueMs`. `grantedUnits` is what the latest allocation gave this device.
 */
export function updateOffer(
  turn: Turn,
  offer: number[],
  grantedUnits: number,
  ticket: number,
  nowMs: number,
): boolean {
  const before = offer[RANK];
  const wasOn = before === RUNNING || before === RAN_LONG;
  const isOn = grantedUnits > 0 && offer[MAX] > 0;
  turn.dueMs = Infinity;
  if (!offer[MIN_ON]) return false;
  const isNew = offer[MAX] > 0 && (isOn !== wasOn || before === IDLE);
  if (isNew) {
    turn.sinceMs = nowMs;
    offer[TICKET] = ticket;
  }
  const restEndMs = turn.sinceMs + turn.restMs;
  const turnEndMs = turn.rotateMs ? turn.sinceMs + turn.rotateMs : Infinity;
  // A device that stopped by itself needs no rest, and pulling the plug does not shorten one.
  if (!isOn && (before === RESTING || (wasOn && isNew)) && nowMs < restEndMs) {
    offer[RANK] = RESTING;
    turn.dueMs = restEndMs;
  } else if (!offer[MAX]) offer[RANK] = IDLE;
  else if (nowMs < turnEndMs) {
    offer[RANK] = isOn ? RUNNING : WAITING;
    turn.dueMs = turnEndMs;
  } else offer[RANK] = isOn ? RAN_LONG : OVERDUE;
  return isNew || offer[RANK] !== before;
}
