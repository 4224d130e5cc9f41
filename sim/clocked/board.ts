/** A simulated board: a real program, with flash that can tear and power that can fail between any two acts. */
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Random } from "../../plan/numerics/random.ts";
import type { Fault } from "../../scenario/scenario.ts";
import type { Checker } from "../checkers/checker.ts";
import type { Clock } from "./clock.ts";
import type { Firmware, Hardware, Program, Slots } from "./firmware.ts";

/** When the power fails: after this many more acts, or after this part of the next flash write. */
export type Fuse = Pick<Fault, "afterActs" | "inWrite">;

const POWER_CUT = Symbol("power cut");

export class Board<Running extends Program = Program, Report = unknown> {
  slots: Slots = [undefined, undefined];
  /** Absent while there is no power. */
  program?: Running;
  private timerMs = Infinity;
  private actsLeft = Infinity;
  private inWrite?: number;
  private readonly hardware: Hardware<Report>;

  constructor(
    private readonly index: number,
    private readonly firmware: Firmware<Running, Report>,
    private readonly clock: Clock,
    private readonly random: Random,
    private readonly outside: Required<Checker<Report>>,
  ) {
    this.hardware = {
      send: (receivers, frame) => {
        this.burn();
        outside.onFrame(index, receivers, frame);
      },
      setSetpoint: (units) => {
        this.burn();
        outside.onSetpoint(index, units);
      },
      store: (slot, record) => this.store(slot, record),
      report: (report) => outside.onReport(report, index),
    };
  }

  get powered(): boolean {
    return this.program !== undefined;
  }

  powerOn(): void {
    if (this.program) return;
    this.failAt({});
    this.outside.onBoot(this.index);
    const life = this.random.integer(1, 2 ** 30);
    this.program = this.firmware.boot(this.index, this.hardware, this.slots, life, this.clock.nowMs);
    this.setTimer(this.program);
  }

  powerOff(): void {
    if (!this.program) return;
    this.program = undefined;
    this.outside.onPowerCut(this.index);
  }

  failAt({ afterActs = Infinity, inWrite }: Fuse): void {
    this.actsLeft = afterActs;
    this.inWrite = inWrite;
  }

  wipe(): void {
    this.slots = this.slots.map(() => undefined);
    this.outside.onDamage(this.index, "wiped");
  }

  /** Flips one bit of the newest record. */
  flipBit(): void {
    const slot = this.firmware.newestSlot(this.slots);
    if (slot === undefined) return;
    const record = this.slots[slot] as Bytes;
    const at = this.random.integer(0, record.length - 1);
    const flipped = String.fromCharCode(record.charCodeAt(at) ^ (1 << this.random.integer(0, 7)));
    this.slots[slot] = record.slice(0, at) + flipped + record.slice(at + 1);
    this.outside.onDamage(this.index, "flipped");
  }

  receive(from: number, frame: Bytes): void {
    this.call((program, nowMs) => program.receive(from, frame, nowMs));
  }

  /** Does something to the running program, if there is one: a command, say, or a call of the user's code. */
  call(act: (program: Running, nowMs: number) => void): void {
    const { program } = this;
    if (!program) return;
    try {
      act(program, this.clock.nowMs);
      this.setTimer(program);
    } catch (error) {
      if (error !== POWER_CUT) throw error;
      this.powerOff();
    }
  }

  private burn(): void {
    if (this.actsLeft-- <= 0) throw POWER_CUT;
  }

  private store(slot: number, record: Bytes): void {
    this.burn();
    const written = Math.floor((this.inWrite ?? 1) * record.length);
    // What a torn write has not reached is missing, erased, or still the old record.
    const missing = record.length - written;
    const rest =
      missing && this.random.pick(["", "\xff".repeat(missing), this.slots[slot]?.slice(written) ?? ""]);
    this.slots[slot] = missing ? record.slice(0, written) + rest : record;
    if (this.slots[slot] === record) this.outside.onRecord(this.index, record);
    else this.outside.onDamage(this.index, "torn");
    if (this.inWrite !== undefined) throw POWER_CUT;
  }

  /** One timer at a time: one that comes too early just sets the next. */
  private setTimer({ wakeMs }: Running): void {
    if (wakeMs >= this.timerMs) return;
    this.timerMs = wakeMs;
    this.clock.at(wakeMs, () => {
      if (this.timerMs !== wakeMs) return;
      this.timerMs = Infinity;
      this.call((program, nowMs) => program.wakeMs <= nowMs && program.tick(nowMs));
    });
  }
}
