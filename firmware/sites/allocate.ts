/** Who is on, and who gets how much. Every board computes this from the same offers, to the same integers. */
import { along, fill, placeOfLeast, type Taker, wanted } from "./fill.ts";
import { CURVE, MAX, MIN, MIN_ON, OVERDUE, PRIORITY, RANK, RESTING, STEP, TICKET } from "./offer.ts";

/** Above any ticket. */
const RANK_SPAN = 1099511627776;

/** Twice the area under a curve, from its first knot. */
function costAt(curve: number[], units: number): number {
  let sum = 0;
  let at = 0;
  for (; at + 4 < curve.length && curve[at + 2] < units; at += 2) {
    sum += (curve[at + 2] - curve[at]) * (curve[at + 1] + curve[at + 3]);
  }
  return sum + (units - curve[at]) * (curve[at + 1] + along(curve, units, 0));
}

/** Least key first. Equal keys keep their order. */
function sortedBy(takers: Taker[], keyOf: (taker: Taker) => number): Taker[] {
  const keys = takers.map(keyOf);
  return takers.map(() => {
    const at = placeOfLeast(keys);
    keys[at] = Infinity;
    return takers[at];
  });
}

/** Switches on those in turn that lower the cost. `spare` is the room beyond the lows of those that are on. */
function switchByCost(takers: Taker[], inTurn: Taker[], room: number, spare: number): void {
  const queue = sortedBy(inTurn, (taker) => {
    taker.chord = (costAt(taker.curve, taker.low) - costAt(taker.curve, 0)) / taker.low / 2;
    return taker.chord;
  });
  // The most that fit even when all take what they want at the last one's chord: these are surely worth it.
  const always = takers.filter((taker) => taker.isOn);
  let sure = 0;
  let lows = 0;
  let most = queue.filter((taker) => {
    lows += taker.low;
    return lows <= spare;
  }).length;
  for (let count = most; sure < most; count = (sure + most + 1) >> 1) {
    const price = queue[count - 1].chord;
    const on = always.concat(queue.slice(0, count));
    if (on.reduce((sum, taker) => sum + wanted(taker, price), 0) > room) most = count - 1;
    else sure = count;
  }
  const outcome = (): number[] => {
    const on = takers.filter((taker) => taker.isOn);
    return fill(on, room).reduce(
      (sums, units, i) => [sums[0] + costAt(on[i].curve, units) - costAt(on[i].curve, 0), sums[1] + units],
      [0, 0],
    );
  };
  // The others are tried. After one is refused, only a smaller one has a chance.
  let best: number[] | undefined;
  let refused = Infinity;
  queue.forEach((taker, i) => {
    if (taker.low > spare || taker.low >= refused) return;
    if (i >= sure) best = best || outcome();
    taker.isOn = true;
    if (best) {
      const trial = outcome();
      // Where taking more costs more, as with generators, the total is there to be met.
      taker.isOn = taker.chord > 0 && trial[1] !== best[1] ? trial[1] > best[1] : trial[0] <= best[0];
      if (taker.isOn) best = trial;
    }
    if (taker.isOn) spare -= taker.low;
    else refused = taker.low;
  });
}

/** Raises the setpoints of one priority's devices from their mins by at most `left`. Returns what remains. */
function serve(offers: number[][], places: number[], setpoints: number[], left: number): number {
  const takers: Taker[] = [];
  const off: Taker[] = [];
  let room = left;
  let spare = left;
  let lastStart = 0;
  let lastStop = 0;
  let heldUnits = 0;
  places.forEach((place) => {
    const offer = offers[place];
    const isOn = !offer[MIN_ON] || offer[MIN] > 0;
    if (offer[RANK] === RESTING) {
      if (offer[TICKET] % 2 === 0 && offer[TICKET] > lastStop) {
        heldUnits = offer[MIN_ON];
        lastStop = offer[TICKET];
      }
      if (!isOn) return;
    } else if (offer[RANK] % 2 === 0) lastStart = Math.max(lastStart, offer[TICKET]);
    const taker = {
      place,
      low: offer[isOn ? MIN : MIN_ON],
      high: offer[MAX],
      step: offer[STEP],
      // Equal marginal costs of units / weight give shares by weight.
      curve: offer.length > CURVE + 1 ? offer.slice(CURVE) : [0, 0, offer[CURVE], 1],
      isOn,
      chord: 0,
    };
    room += offer[MIN];
    takers.push(taker);
    if (!isOn) off.push(taker);
  });

  // Of those that run, the newest comes first; of those that wait, the oldest.
  const inTurn = sortedBy(off, (taker) => {
    const offer = offers[taker.place];
    return offer[RANK] * RANK_SPAN + (offer[RANK] % 2 ? offer[TICKET] : -offer[TICKET]);
  });
  // After a stop that let nobody start, those who were waiting then sit out the rest too.
  // Otherwise a total that hovers would start and stop each of them in turn.
  const sitsOut = (taker: Taker): boolean =>
    lastStop > lastStart && offers[taker.place][RANK] % 2 > 0 && offers[taker.place][TICKET] < lastStop;
  const queue = lastStop > lastStart ? inTurn.filter((taker) => !sitsOut(taker)) : inTurn;
  if (offers[0].length > CURVE + 1) switchByCost(takers, queue, room, spare);
  else {
    // While an overdue device waits for turns to end, smaller ones behind it get only what the running leave.
    let isQueued = false;
    queue.concat(queue).forEach((taker, i) => {
      const rank = offers[taker.place][RANK];
      if (taker.isOn || (isQueued && rank % 2 && i < queue.length)) return;
      taker.isOn = taker.low <= spare;
      if (taker.isOn) spare -= taker.low;
      else if (rank === OVERDUE && taker.low <= left) isQueued = true;
    });
  }

  const on = takers.filter((taker) => taker.isOn);
  fill(on, room).forEach((units, i) => {
    setpoints[on[i].place] = units;
    room -= units;
  });
  // Nothing stays idle that a device could take, but for the part of one that rests.
  if (room > 0) {
    inTurn.forEach((taker) => {
      if (taker.isOn || taker.low + (sitsOut(taker) ? heldUnits : 0) > room) return;
      setpoints[taker.place] = Math.min(taker.high, Math.floor(room / taker.step) * taker.step);
      room -= setpoints[taker.place];
    });
  }
  return room;
}

/**
 * Each device's setpoint: its min at least, off or at least `minOn`, in whole steps. Their sum is at most
 * `availableUnits`, unless the mins alone are more. The order of the offers breaks ties. At most 256 offers.
 */
export function allocate(offers: number[][], availableUnits: number): number[] {
  const keys: number[] = [];
  const groups: number[][] = [];
  let left = availableUnits;
  const setpoints = offers.map((offer, place) => {
    left -= offer[MIN];
    if (offer[MAX] > offer[MIN]) {
      const at = keys.indexOf(-offer[PRIORITY]);
      if (at >= 0) groups[at].push(place);
      else {
        keys.push(-offer[PRIORITY]);
        groups.push([place]);
      }
    }
    return offer[MIN];
  });
  for (let count = keys.length; count && left > 0; count--) {
    const at = placeOfLeast(keys);
    keys[at] = Infinity;
    left = serve(offers, groups[at], setpoints, left);
  }
  return setpoints;
}
