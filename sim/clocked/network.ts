/** Carries frames from board to board. It loses, repeats, delays and reorders them, and can be cut. */
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Random } from "../../plan/numerics/random.ts";
import { LEAST_DELAY_MS } from "../../plan/timing.ts";
import type { Channel, Fault } from "../../scenario/scenario.ts";
import type { Clock } from "./clock.ts";

/** Chances per frame, beside the channel's own. */
export type Storm = Pick<Fault, "loss" | "late" | "replay" | "damage">;

/** Whether frames from one board to another are stopped. */
export type Cut = (from: number, to: number) => boolean;

export interface Ends {
  /** The longest that the protocol allows a frame to be under way. */
  latestMs: number;
  isSealed(frame: Bytes): boolean;
  deliver(from: number, to: number, frame: Bytes): void;
}

/** A replayed frame comes again this long after at most, as one that a broker had retained would. */
export const MOST_REPLAY_MS = 30_000;

const CALM: Storm = {};

export class Network {
  loss: number;
  duplicate: number;
  /** The last of them blows. */
  readonly storms: Storm[] = [];
  private readonly cuts: Cut[] = [];
  private readonly delayMs: number[];

  constructor(
    { loss = 0, duplicate = 0, delayMs = [0, 0] }: Channel,
    private readonly clock: Clock,
    private readonly random: Random,
    private readonly ends: Ends,
  ) {
    this.loss = loss;
    this.duplicate = duplicate;
    this.delayMs = delayMs.map((ms) => Math.max(LEAST_DELAY_MS, Math.ceil(ms)));
  }

  /** Returns what mends it. */
  cut(cut: Cut): () => void {
    this.cuts.push(cut);
    return () => void this.cuts.splice(this.cuts.indexOf(cut), 1);
  }

  isCut(from: number, to: number): boolean {
    for (const cut of this.cuts) if (cut(from, to)) return true;
    return false;
  }

  /** Draws whether one message is lost. */
  loses(): boolean {
    return this.happens(this.storms.at(-1)?.loss ?? this.loss);
  }

  /** Draws whether one message arrives twice. */
  repeats(): boolean {
    return this.happens(this.duplicate);
  }

  send(from: number, to: number, frame: Bytes): void {
    if (this.isCut(from, to) || this.loses()) return;
    const { late, replay, damage } = this.storms.at(-1) ?? CALM;
    const mostMs = this.delayMs[1];
    this.arrive(from, to, frame, this.happens(late) ? this.ends.latestMs : mostMs);
    if (this.repeats()) this.arrive(from, to, frame, mostMs);
    if (this.happens(replay) && this.ends.isSealed(frame)) this.arrive(from, to, frame, MOST_REPLAY_MS);
    if (this.happens(damage)) {
      const copy = this.damaged(frame);
      if (this.ends.isSealed(copy)) this.arrive(from, to, copy, mostMs);
    }
  }

  private happens(chance = 0): boolean {
    return chance > 0 && this.random.chance(chance);
  }

  private arrive(from: number, to: number, frame: Bytes, mostMs: number): void {
    this.clock.after(this.random.integer(this.delayMs[0], mostMs), () => this.ends.deliver(from, to, frame));
  }

  /** Cut short, or with one byte changed, or one added. */
  private damaged(frame: Bytes): Bytes {
    const at = this.random.integer(0, frame.length - 1);
    const other = String.fromCharCode(frame.charCodeAt(at) ^ this.random.integer(1, 255));
    return frame.slice(0, at) + this.random.pick(["", other + frame.slice(at + 1), other + frame.slice(at)]);
  }
}
