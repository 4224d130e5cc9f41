/** Boards of any version on a simulated clock, network, flash and power supply, with the checkers watching. */
import type { Bytes } from "../../firmware/wire/packing.ts";
import { Random } from "../../plan/numerics/random.ts";
import type { Channel } from "../../scenario/scenario.ts";
import type { Breach, Checker, Damage } from "../checkers/checker.ts";
import { FlashWear, type Pace } from "../checkers/flash-wear.ts";
import { type Devices, NeverOver } from "../checkers/never-over.ts";
import type { Mark } from "../history.ts";
import { Board } from "./board.ts";
import { Clock } from "./clock.ts";
import type { Firmware, Program } from "./firmware.ts";
import { Network } from "./network.ts";

/** The little of a plan that the world needs. */
export interface Site extends Devices, Pace {
  seed: number;
  channel: Channel;
  /** The longest that a frame may be under way. */
  quietMs: number;
  heartbeatMs: number;
  /** The least gap between a board's payments. */
  storeMs: number;
}

/** One breach usually sets off many more. */
const MOST_BREACHES = 3;

export abstract class World<Running extends Program = Program, Report = unknown>
  implements Required<Checker<Report>>
{
  readonly clock = new Clock();
  readonly random: Random;
  readonly network: Network;
  readonly boards: Board<Running, Report>[];
  /** Each board's latest report, from this life or an earlier one. */
  readonly latest: (Report | undefined)[] = [];
  readonly breaches: string[] = [];
  readonly breach = this.breachList();
  readonly marks: Mark[] = [];
  readonly neverOver: NeverOver;
  readonly flashWear: FlashWear;
  readonly watchers: Checker<Report>[];
  /** Faults and changes that have not ended. */
  disturbances = 0;
  /** Those of them that are faults. */
  faultsLeft = 0;
  /** How often a record that was in use has been wiped or damaged. */
  lostRecords = 0;
  /** For each board, how many faults keep it from the broker, and how many make it boot again and again. */
  readonly cutOff: number[];
  readonly unsteady: number[];
  /** How many faults keep the meter silent, and how many stop the operator. */
  meterSilences = 0;
  setStops = 0;
  private readonly reportedSinceBoot: boolean[] = [];
  /** For each board, how many causes keep it without power. */
  private readonly outages: number[];

  constructor(
    readonly site: Site,
    firmware: Firmware<Running, Report>,
  ) {
    const { clock } = this;
    this.random = new Random(site.seed);
    this.network = new Network(site.channel, clock, this.random, {
      latestMs: site.quietMs,
      isSealed: (frame) => firmware.isSealed(frame),
      deliver: (from, to, frame) => this.boards[to].receive(from, frame),
    });
    this.boards = site.ids.map((_, i) => new Board(i, firmware, clock, this.random, this));
    [this.outages, this.cutOff, this.unsteady] = [0, 1, 2].map(() => site.ids.map(() => 0));
    this.neverOver = new NeverOver(site, clock, this.breachList());
    this.flashWear = new FlashWear(site, clock, this.breach);
    this.watchers = [this.neverOver, this.flashWear];
  }

  /** Whether nothing disturbs the fleet, and it has come to rest. */
  abstract isSettled(): boolean;

  /** Whether the boards that are `isHealthy` have come to rest, with the use of all that they may use. */
  abstract hasSettledAroundFaults(): boolean;

  /** Whether this board's flash holds nothing, right now, that its neighbors could not give back. */
  abstract canRebuild(index: number): boolean;

  /** Takes the first few breaches. The setpoints have room of their own, so that a cause cannot hide its effect. */
  private breachList(): Breach {
    let room = MOST_BREACHES;
    return (sentence) => {
      if (room-- > 0) this.breaches.push(`At ${this.clock.nowMs} ms: ${sentence}`);
    };
  }

  /** Powers each board that no fault keeps off. */
  boot(): void {
    for (const [i, board] of this.boards.entries()) if (this.outages[i] === 0) board.powerOn();
  }

  runFor(lastingMs: number): void {
    let over = false;
    this.clock.after(lastingMs, () => {
      over = true;
    });
    while (!over) this.clock.step();
  }

  /** Returns what ends this outage. The board boots when its last outage has ended. */
  cutPower(index: number): () => void {
    this.outages[index]++;
    this.boards[index].powerOff();
    return () => {
      if (--this.outages[index] === 0) this.boards[index].powerOn();
    };
  }

  /** Whether a board has power that lasts, and a broker. */
  isHealthy(index: number): boolean {
    return this.boards[index].powered && !this.cutOff[index] && !this.unsteady[index];
  }

  /** Whether two boards are healthy, and frames pass both ways between them. */
  canTalk(one: number, other: number): boolean {
    const { network } = this;
    return (
      this.isHealthy(one) && this.isHealthy(other) && !network.isCut(one, other) && !network.isCut(other, one)
    );
  }

  /** What an operator would see: nothing of a board that is off, cut off or has not spoken since it booted. */
  liveReports(): (Report | undefined)[] {
    return this.boards.map((board, i) =>
      board.powered && !this.cutOff[i] && this.reportedSinceBoot[i] ? this.latest[i] : undefined,
    );
  }

  onBoot(index: number): void {
    this.reportedSinceBoot[index] = false;
    for (const watcher of this.watchers) watcher.onBoot?.(index);
  }

  onPowerCut(index: number): void {
    for (const watcher of this.watchers) watcher.onPowerCut?.(index);
  }

  onFrame(index: number, receivers: readonly number[], frame: Bytes): void {
    for (const watcher of this.watchers) watcher.onFrame?.(index, receivers, frame);
    if (this.cutOff[index]) return;
    for (const to of receivers) if (!this.cutOff[to]) this.network.send(index, to, frame);
  }

  onRecord(index: number, record: Bytes): void {
    for (const watcher of this.watchers) watcher.onRecord?.(index, record);
  }

  onDamage(index: number, damage: Damage): void {
    if (damage !== "torn") this.lostRecords++;
    for (const watcher of this.watchers) watcher.onDamage?.(index, damage);
  }

  onSetpoint(index: number, setpointUnits: number): void {
    for (const watcher of this.watchers) watcher.onSetpoint?.(index, setpointUnits);
  }

  onReport(report: Report, index: number): void {
    for (const watcher of this.watchers) watcher.onReport?.(report, index);
    this.latest[index] = report;
    this.reportedSinceBoot[index] = true;
  }
}
