/** All that the simulated world and a version's firmware know of each other. */
import type { Bytes } from "../../firmware/wire/packing.ts";

/** A board's flash: one record, or nothing, in each slot. */
export type Slots = (Bytes | undefined)[];

/** What a program can do. The power may fail before any act but a report, which then throws. */
export interface Hardware<Report> {
  /** Publishes one frame. Each receiver's copy is lost, repeated or delayed by itself. */
  send(receivers: readonly number[], frame: Bytes): void;
  store(slot: number, record: Bytes): void;
  setSetpoint(units: number): void;
  report(report: Report): void;
}

/** One life of a board, from a boot to a power cut. */
export interface Program {
  /** When `tick` must next be called. */
  readonly wakeMs: number;
  tick(nowMs: number): void;
  receive(from: number, frame: Bytes, nowMs: number): void;
}

export interface Firmware<Running extends Program, Report> {
  /** `life` is a random number from 1 to 2^30. */
  boot(index: number, hardware: Hardware<Report>, slots: Slots, life: number, nowMs: number): Running;
  /** The slot with the newest whole record, if any has one. */
  newestSlot(slots: Slots): number | undefined;
  /** Whether a receiver could tell that these bytes are damaged or stale. Other frames rely on TCP for that. */
  isSealed(frame: Bytes): boolean;
}
