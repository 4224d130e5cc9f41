/** Counts a clocked fleet's bytes. Here boards report every step, so reports are counted at the pace of real ones. */
import type { Bytes } from "../../../firmware/wire/packing.ts";
import type { Traffic } from "../../../grade/result.ts";
import type { Plan } from "../../../plan/plan.ts";
import { TrafficCount } from "../../../protocol/traffic/count.ts";
import type { BoardReport } from "../../../protocol/traffic/wire.ts";
import type { Checker } from "../../checkers/checker.ts";
import type { Program } from "../firmware.ts";
import type { World } from "../world.ts";

interface Pace {
  connected: boolean;
  reportedMs: number;
  calmMs: number;
  /** The latest report that a real board would not have sent yet, and when it would. */
  news?: BoardReport;
  dueMs: number;
}

const newPace = (): Pace => ({ connected: false, reportedMs: -Infinity, calmMs: Infinity, dueMs: Infinity });

export class TrafficWatch<Report extends BoardReport> implements Checker<Report> {
  private readonly count: TrafficCount;
  private readonly paces: Pace[];

  constructor(
    private readonly plan: Plan,
    private readonly world: World<Program, Report>,
  ) {
    this.count = new TrafficCount(plan);
    this.paces = Array.from(plan.startUnits, newPace);
  }

  onBoot(index: number): void {
    this.sendNews(index, this.world.clock.nowMs);
    this.paces[index] = newPace();
  }

  onFrame(index: number, receivers: readonly number[], frame: Bytes): void {
    if (!this.connect(index)) return;
    const { boards, cutOff } = this.world;
    let copies = 0;
    for (const to of receivers) if (boards[to].powered && !cutOff[to]) copies++;
    const isBroadcast = this.count.wire.broadcasts && frame.length === this.plan.fleet.frameBytes;
    this.count.addFrame(index, isBroadcast ? undefined : receivers[0], frame, copies);
  }

  onReport(report: Report, index: number): void {
    const { nowMs } = this.world.clock;
    const pace = this.paces[index];
    this.sendNews(index, nowMs);
    if (!this.connect(index)) return;
    const endsRound = report.round > (this.world.latest[index]?.round ?? 0);
    pace.calmMs = report.atRest ? Math.min(pace.calmMs, nowMs) : Infinity;
    pace.news = report;
    pace.dueMs = Math.max(nowMs, this.count.wire.newsDueMs(pace.reportedMs, pace.calmMs, report, endsRound));
  }

  /** Up to now, and with the reports that are yet to follow. */
  totals(): Traffic {
    const { latest, clock } = this.world;
    for (const index of this.paces.keys()) this.sendNews(index, Infinity);
    return this.count.totals((index) => latest[index], clock.nowMs);
  }

  /** Returns whether the board has a broker. */
  private connect(index: number): boolean {
    const pace = this.paces[index];
    const connected = !this.world.cutOff[index];
    if (connected && !pace.connected) this.count.addConnection(index);
    pace.connected = connected;
    return connected;
  }

  private sendNews(index: number, byMs: number): void {
    const pace = this.paces[index];
    if (!pace.news || pace.dueMs > byMs) return;
    this.count.addReport(index, this.count.wire.reportBytes(pace.news));
    pace.reportedMs = pace.dueMs;
    pace.news = undefined;
  }
}
