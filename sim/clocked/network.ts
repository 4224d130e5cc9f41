/** The channel between link ends: it loses, repeats, delays and reorders frames, and can be cut. */
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Random } from "../../plan/numerics/random.ts";
import type { Plan } from "../../plan/plan.ts";
import { LEAST_DELAY_MS } from "../../plan/timing.ts";
import type { Clock } from "./clock.ts";

/** Chances per frame. */
export interface Weather {
  loss: number;
  duplicate: number;
  /** It arrives as late as the protocol allows. */
  late: number;
  /** A status frame comes again long after, as one that a broker had retained would. */
  replay: number;
  /** A damaged copy arrives as well. */
  damage: number;
}

export const FAIR: Weather = { loss: 0, duplicate: 0, late: 0, replay: 0, damage: 0 };

const MOST_REPLAY_MS = 30_000;

export class Network {
  weather: Weather;
  /** For each link end, how many partitions stop what it sends. */
  readonly cuts: Int32Array;
  private readonly delayMs: number[];

  constructor(
    private readonly plan: Plan,
    private readonly clock: Clock,
    private readonly random: Random,
    private readonly deliver: (fromEnd: number, frame: Bytes) => void,
  ) {
    const { loss = 0, duplicate = 0, delayMs = [0, 0] } = plan.scenario.channel ?? {};
    this.weather = { ...FAIR, loss, duplicate };
    this.delayMs = delayMs.map((ms) => Math.max(LEAST_DELAY_MS, Math.ceil(ms)));
    this.cuts = new Int32Array(plan.gains.length);
  }

  send(end: number, frame: Bytes): void {
    const { weather, random } = this;
    const { quietMs, frameBytes } = this.plan.fleet;
    const [leastMs, mostMs] = this.delayMs;
    const happens = (chance: number): boolean => chance > 0 && random.chance(chance);
    if (this.cuts[end] > 0 || happens(weather.loss)) return;
    this.arrive(end, frame, leastMs, happens(weather.late) ? quietMs : mostMs);
    if (happens(weather.duplicate)) this.arrive(end, frame, leastMs, mostMs);
    if (frame.length !== frameBytes && happens(weather.replay))
      this.arrive(end, frame, leastMs, MOST_REPLAY_MS);
    if (happens(weather.damage)) {
      const copy = this.damaged(frame);
      // A usual frame has no checksum: the transport must keep those whole, as TCP does.
      if (copy.length !== frameBytes) this.arrive(end, copy, leastMs, mostMs);
    }
  }

  private arrive(end: number, frame: Bytes, leastMs: number, mostMs: number): void {
    this.clock.after(this.random.integer(leastMs, mostMs), () => this.deliver(end, frame));
  }

  /** Cut short, or with one byte changed, or one added. */
  private damaged(frame: Bytes): Bytes {
    const at = this.random.integer(0, frame.length - 1);
    const other = String.fromCharCode(frame.charCodeAt(at) ^ this.random.integer(1, 255));
    return frame.slice(0, at) + this.random.pick(["", other + frame.slice(at + 1), other + frame.slice(at)]);
  }
}
