/** A run of whole agents in simulated time, through the scenario's channel, faults and events. */

import { gradeChanged } from "../../grade/grade-changed.ts";
import type { Result, Status } from "../../grade/result.ts";
import { DivergenceWatch } from "../divergence.ts";
import { defaultRoundCap, type RunOptions } from "../run-options.ts";
import { playFaults } from "./faults.ts";
import type { PlannedFleet } from "./fleet.ts";
import { Operator } from "./operator.ts";
import { countedFaults } from "./random-faults.ts";
import { targetsOf } from "./targets.ts";
import { RoundLog } from "./watch/round-log.ts";
import { StackWatch } from "./watch/stack.ts";
import { Timeline } from "./watch/timeline.ts";
import { UsageWatch } from "./watch/usage.ts";

/** A round of whole agents costs this many times one in lockstep, so fewer are affordable. */
const DEARER = 10;
/** Timeouts without a round, once nothing disturbs the fleet, after which it is taken to be stuck. */
const PATIENCE = 400;
const LOOK_GAP_MS = 20;

/** Feeds the watch the symbols of whole rounds, which agents reach at different times. */
function watchDivergence(world: PlannedFleet): DivergenceWatch {
  const watch = new DivergenceWatch(world.plan);
  const rows = new Map<number, { symbols: Float64Array; filled: number }>();
  const count = world.boards.length;
  world.watchers.push({
    onReport({ index, round, symbol }) {
      if (round === 0) rows.clear();
      if (round === world.latest[index]?.round || !watch.wants(round - 1)) return;
      const row = rows.get(round) ?? { symbols: new Float64Array(count), filled: 0 };
      rows.set(round, row);
      row.symbols[index] = symbol;
      if (++row.filled < count) return;
      rows.delete(round);
      watch.see(row.symbols);
    },
  });
  return watch;
}

function runToEnd(world: PlannedFleet, log: RoundLog, options: RunOptions): Status {
  const { clock, plan } = world;
  const watch = watchDivergence(world);
  // Each disturbance may start the optimizer's work anew.
  const cap = options.rounds ?? Math.ceil(defaultRoundCap(plan, DEARER)) * (1 + world.disturbances);
  let [looking, settled, stranded, busyMs, rounds] = [false, false, false, 0, 0];
  // Reports come at least with every heartbeat, and are all that can show a fleet to have settled.
  const look = (): void => {
    looking = false;
    settled = world.isSettled();
    stranded = world.isStranded() && world.disturbances === 0;
    if (world.disturbances > 0 || log.rounds > rounds) [busyMs, rounds] = [clock.nowMs, log.rounds];
    options.onProgress?.(log.rounds, clock.nowMs);
  };
  world.watchers.push({
    onReport() {
      if (!looking) clock.after(LOOK_GAP_MS, look);
      looking = true;
    },
  });
  while (!settled) {
    if (watch.diverged) return "diverged";
    if (
      stranded ||
      log.rounds >= cap ||
      (world.disturbances === 0 && clock.nowMs - busyMs > PATIENCE * plan.fleet.timeoutMs)
    )
      return "round-limit";
    clock.step();
  }
  return "settled";
}

export function runClocked(world: PlannedFleet, options: RunOptions): Result {
  const { plan, clock, latest, neverOver } = world;
  const { onSetpoint, recorder } = options;
  const log = new RoundLog(world, options.onRound);
  const timeline = recorder && new Timeline(world, log, recorder);
  let clipped = false;
  world.watchers.push(log, {
    onSetpoint: (index, units) => onSetpoint?.(clock.nowMs, index, units),
    onReport(report) {
      clipped ||= report.clips > 0;
    },
  });
  if (timeline) world.watchers.push(timeline);
  const isStacked = recorder && (plan.site || plan.scenario.events?.length);
  const stack = isStacked ? new StackWatch(world, recorder.history.shown) : undefined;
  if (stack) world.watchers.push(stack);
  const usage = plan.scenario.events?.length ? new UsageWatch(world) : undefined;
  if (usage) world.watchers.push(usage);
  const operator = new Operator(world);
  const targets = targetsOf(plan);
  const faults = [...plan.faults, ...countedFaults(world.random, targets, plan.scenario.faults)];
  playFaults(world, faults, Math.max(0, ...targets.causesMs));
  world.boot();

  const status = runToEnd(world, log, options);
  log.end();
  timeline?.sample();
  if (recorder) Object.assign(recorder.history, { marks: world.marks, stack: stack?.end(plan.scale.unit) });

  const now = world.problemNow();
  const booked = world.bookedShares();
  const own = Array.from(booked, (_, i) => (world.takesPart(i) ? latest[i] : undefined));
  // A settled fleet has nothing in transit, so there the agents' own shares must add up.
  const isOwn = status === "settled" && !plan.site;
  const shareUnits = isOwn ? booked.map((units, i) => own[i]?.shareUnits ?? units) : booked;
  const missUnits = Math.abs(shareUnits.reduce((rest, units) => rest - units, now.totalUnits));
  const result = gradeChanged(plan, {
    status,
    rounds: log.rounds,
    elapsedMs: clock.nowMs,
    ...now,
    shareUnits,
    setpointUnits: neverOver.setpointUnits,
    symbols: own.map((report) => report?.symbol ?? 0),
    multipliers: own.map((report) => report?.multiplier ?? 0),
    clipped,
    sumErrorUnits: Math.max(world.exactSum.worstUnits, missUnits),
    traffic: world.traffic.totals(),
    breaches: world.breaches,
  });
  if (usage) result.usage = usage.end(plan);
  if (world.isStranded()) {
    // To let it run longer would not help.
    const others = result.failures.filter((failure) => !failure.startsWith("The fleet had not settled"));
    result.failures = [...others, world.helpNeeded() as string];
  }
  result.warnings.push(...operator.warnings);
  return result;
}
