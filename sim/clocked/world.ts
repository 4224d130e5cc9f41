/** A fleet of real agents on a simulated clock, network and flash, with the checkers watching. */
import { type Bytes, unpack } from "../../firmware/wire/packing.ts";
import { settingsOf } from "../../plan/agent-settings.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import { Random } from "../../plan/numerics/random.ts";
import type { Plan } from "../../plan/plan.ts";
import { type AgentReport, readReport } from "../../protocol/agent-report.ts";
import { isSettled } from "../../protocol/audit.ts";
import type { Reports } from "../../protocol/current-problem.ts";
import { TrafficCount } from "../../protocol/traffic.ts";
import type { Checker } from "../checkers/checker.ts";
import { FlashWear } from "../checkers/flash-wear.ts";
import { NeverOver } from "../checkers/never-over.ts";
import { ExactSum } from "../checkers/v1/exact-sum.ts";
import { StoredFirst } from "../checkers/v1/stored-first.ts";
import type { Mark } from "../history.ts";
import { Board, type Outside } from "./board.ts";
import { Clock } from "./clock.ts";
import { Network } from "./network.ts";

/** One breach usually sets off many more. */
const MOST_BREACHES = 3;

export class World implements Outside {
  readonly clock = new Clock();
  readonly random: Random;
  readonly network: Network;
  readonly boards: Board[];
  readonly traffic: TrafficCount;
  /** Each agent's latest report, from this life or an earlier one. */
  readonly latest: Reports = [];
  readonly breaches: string[] = [];
  readonly marks: Mark[] = [];
  readonly neverOver: NeverOver;
  readonly exactSum: ExactSum;
  readonly flashWear: FlashWear;
  readonly watchers: Checker[];
  /** Faults and changes that have not ended. */
  disturbances = 0;
  usualFrames = 0;
  private readonly reportedSinceBoot: boolean[] = [];
  /** For each board, how many causes keep it without power. */
  private readonly outages: number[];

  constructor(readonly plan: Plan) {
    const { clock } = this;
    const { firstEnd, neighbor, opposite } = plan.graph;
    const breach = (sentence: string): void => this.breach(sentence);
    this.random = new Random(plan.scenario.seed ?? 1);
    this.traffic = new TrafficCount(plan);
    this.network = new Network(plan, clock, this.random, (end, frame) =>
      this.boards[neighbor[end]].receive(opposite[end] - firstEnd[neighbor[end]], frame),
    );
    // Reports are not paced here, so that the checkers see every state.
    this.boards = Array.from(
      plan.startUnits,
      (_, i) =>
        new Board({ ...settingsOf(plan, i), reportMs: 0 }, partsOf(plan, i), clock, this.random, this),
    );
    this.outages = this.boards.map(() => 0);
    this.neverOver = new NeverOver(plan, breach);
    this.exactSum = new ExactSum(plan, this.latest, breach);
    this.flashWear = new FlashWear(plan, clock, breach);
    this.watchers = [this.neverOver, this.exactSum, this.flashWear, new StoredFirst(plan, breach)];
  }

  breach(sentence: string): void {
    if (this.breaches.length < MOST_BREACHES) this.breaches.push(`At ${this.clock.nowMs} ms: ${sentence}`);
  }

  boot(): void {
    for (const board of this.boards) board.powerOn();
  }

  /** Returns what ends this outage. The board boots when its last outage has ended. */
  cutPower(index: number): () => void {
    this.outages[index]++;
    this.boards[index].powerOff();
    return () => {
      if (--this.outages[index] === 0) this.boards[index].powerOn();
    };
  }

  /** What an operator would see: nothing of a board that is off or has not spoken since it booted. */
  liveReports(): Reports {
    return this.boards.map((board, i) =>
      board.powered && this.reportedSinceBoot[i] ? this.latest[i] : undefined,
    );
  }

  isSettled(): boolean {
    return this.disturbances === 0 && isSettled(this.plan, this.liveReports());
  }

  onBoot(index: number): void {
    this.reportedSinceBoot[index] = false;
    for (const watcher of this.watchers) watcher.onBoot?.(index);
  }

  onFrame(index: number, place: number, frame: Bytes): void {
    const end = this.plan.graph.firstEnd[index] + place;
    if (frame.length === this.plan.fleet.frameBytes) this.usualFrames++;
    this.traffic.addFrame(end, frame);
    this.network.send(end, frame);
  }

  onRecord(index: number, record: Bytes): void {
    const fields = unpack(record);
    for (const watcher of this.watchers) watcher.onRecord?.(index, fields);
  }

  onSetpoint(index: number, setpointUnits: number): void {
    for (const watcher of this.watchers) watcher.onSetpoint?.(index, setpointUnits);
  }

  onReport(index: number, fields: number[]): void {
    const report = readReport(this.plan, index, fields) as AgentReport;
    for (const watcher of this.watchers) watcher.onReport?.(report);
    this.latest[index] = report;
    this.reportedSinceBoot[index] = true;
  }
}
