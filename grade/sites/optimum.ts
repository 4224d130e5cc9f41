/** The least cost of devices that can be off and take whole steps. It shares nothing with the boards' allocation. */
import { shapeOf } from "../../plan/costs/table.ts";
import { sum } from "../../plan/numerics/aggregates.ts";
import { bisect } from "../../plan/numerics/bisect.ts";
import type { Device, Level } from "./devices.ts";

/** The most cells in the table of the exact search: about half a second, and 8 MB. */
const MOST_CELLS = 2e6;

export function costOf({ cost }: Device, units: number, unit: number): number {
  return shapeOf(cost).value(cost, units * unit);
}

/** Where taking more can cost more, as with generators, the total is there to be met as nearly as it can be. */
function mustMeet(devices: Device[], unit: number): boolean {
  return devices.some((device) => {
    const { min, on, max, step } = device;
    const risesFrom = (from: number, to: number): boolean =>
      costOf(device, to, unit) > costOf(device, from, unit);
    return risesFrom(min, on) || (max > on && risesFrom(max - step, max));
  });
}

const gcd = (one: number, other: number): number => (other ? gcd(other, one % other) : one);

/**
 * One more device in the dynamic program. `before[g]` is the least cost at which the earlier ones take
 * exactly g grains above their mins. A cost is convex while its device is on, so the best g for the earlier
 * ones rises with the sum, and halving finds them all in n·log n.
 */
function withDevice(
  before: Float64Array,
  device: Device,
  grain: number,
  unit: number,
): { costs: Float64Array; taken: Int32Array } {
  const [first, stride] = [(device.on - device.min) / grain, device.step / grain];
  const idleCost = costOf(device, device.min, unit);
  const costs = before.map((cost) => cost + idleCost);
  const taken = new Int32Array(before.length);
  const mostSteps = Math.min((device.max - device.on) / device.step, before.length);
  const own = Float64Array.from({ length: mostSteps + 1 }, (_, steps) =>
    costOf(device, device.on + steps * device.step, unit),
  );
  for (let offset = 0; offset < stride && offset + first < before.length; offset++) {
    // Rows and columns count strides from `offset`: the sum less `first`, and what the earlier ones take.
    const solve = (fromRow: number, toRow: number, fromColumn: number, toColumn: number): void => {
      if (fromRow > toRow) return;
      const row = (fromRow + toRow) >> 1;
      let best = Math.min(toColumn, Math.max(fromColumn, row - mostSteps));
      let least = Infinity;
      for (let column = Math.max(best, row - mostSteps); column <= Math.min(toColumn, row); column++) {
        const cost = before[offset + column * stride] + own[row - column];
        if (cost < least) [least, best] = [cost, column];
      }
      const at = offset + first + row * stride;
      if (least < costs[at]) [costs[at], taken[at]] = [least, first + (row - best) * stride];
      solve(fromRow, row - 1, fromColumn, best);
      solve(row + 1, toRow, best, toColumn);
    };
    const lastRow = Math.floor((before.length - 1 - first - offset) / stride);
    solve(0, lastRow, 0, lastRow);
  }
  return { costs, taken };
}

/** The best setpoints; undefined where the search is too large, or no setting has a finite cost. */
export function bestSetpoints({ devices, room }: Level, unit: number): number[] | undefined {
  const setpoints = devices.map(({ min }) => min);
  const free = [...devices.keys()].filter((i) => devices[i].max > devices[i].min);
  const spare = room - sum(setpoints);
  if (free.length === 0 || spare <= 0) return setpoints;
  const grain = free.reduce((all, i) => gcd(all, devices[i].step), 0);
  const grains = Math.floor(Math.min(spare, sum(devices.map(({ min, max }) => max - min))) / grain);
  if (free.length * grains > MOST_CELLS) return undefined;

  let costs: Float64Array = new Float64Array(grains + 1).fill(Infinity, 1);
  const takens = free.map((i) => {
    const next = withDevice(costs, devices[i], grain, unit);
    costs = next.costs;
    return next.taken;
  });
  let at = costs.findLastIndex(Number.isFinite);
  if (at < 0) return undefined;
  if (!mustMeet(devices, unit)) for (let less = at; less >= 0; less--) if (costs[less] < costs[at]) at = less;
  for (let place = free.length - 1; place >= 0; place--) {
    setpoints[free[place]] += takens[place][at] * grain;
    at -= takens[place][at];
  }
  return setpoints;
}

/**
 * A cost that no setting can beat. At any price p, Σ min(f(x) − p·x) + p·room is one, by weak duality.
 * Where the total is to be met, it is of the settings that hand out as much as the run did.
 */
export function costBound({ devices, room }: Level, unit: number): number {
  const isMet = mustMeet(devices, unit);
  const amount = isMet ? sum(devices.map(({ setpoint }) => setpoint)) : room;
  const wishesAt = (price: number): number[] =>
    devices.map((device) => {
      const { cost, min, on, max, step } = device;
      const steps = shapeOf(cost).response(cost, price, on * unit, max * unit) / unit / step;
      const net = (units: number): number => costOf(device, units, unit) - price * units * unit;
      return [Math.floor(steps), Math.ceil(steps)]
        .map((count) => Math.max(on, Math.min(max, count * step)))
        .reduce((best, units) => (net(units) < net(best) ? units : best), min);
    });
  const isEnough = (price: number): boolean => sum(wishesAt(price)) >= amount;
  let reach = 1e-12;
  while (reach < 1e100 && (sum(wishesAt(-reach)) > amount || (isMet && !isEnough(reach)))) reach *= 16;
  const [price] = bisect(-reach, isMet ? reach : 0, isEnough);
  const wishes = wishesAt(price);
  return (
    sum(devices.map((device, i) => costOf(device, wishes[i], unit))) + price * (amount - sum(wishes)) * unit
  );
}
