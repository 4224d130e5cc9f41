/** A simulated version 2 fleet, with an auditor that hears it as a gateway would. */
import { FleetAuditor } from "../../gateway/audit/fleet-auditor.ts";
import { fleetSetupOf } from "../../gateway/audit/setup.ts";
import { judge } from "../../gateway/audit/verdict.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { Random } from "../../plan/numerics/random.ts";
import { toAmount } from "../../scenario/amounts.ts";
import { parseScenario } from "../../scenario/load.ts";
import { Fleet } from "../../sim/clocked/v2/fleet.ts";

const REVIEW_MS = 200;

/** Places in a report's fields; see firmware/wire/report.ts. */
export const FIELD = { number: 1, total: 5, limit: 6, setpoint: 7, work: 8, facts: 10, links: 11 };
export const LINK_FIELD = { total: 3, paid: 4, credited: 5 };

/** Chargers of 0 to 16 A in whole amps, off below 6. */
export function sitePlan(ids, fields, each = (_id) => ({})) {
  const agents = [...ids].map((id) => ({ id, max: 16, minOn: 6, step: 1, ...each(id) }));
  return makePlan(parseScenario({ version: 2, agents, ...fields }));
}

/** Each board's messages arrive in order, after `delayMs(board, nowMs)`. The meter is board −1. */
export function watchSimulated(plan, delayMs = (_board, _nowMs) => 0) {
  const fleet = new Fleet(plan, { reportMs: plan.fleet.reportMs });
  const { clock } = fleet;
  const setup = fleetSetupOf(plan);
  const auditor = new FleetAuditor(setup, 0);
  const watch = {
    fleet,
    auditor,
    log: [{ type: "start", atMs: 0, ...setup }],
    /** Each verdict that differed from the one before. */
    verdicts: [],
    now: judge(auditor, 0),
    /** May change the fields of a board's reports. */
    tamper: (_board, _fields) => {},
    units: (amount) => amount * 10 ** plan.scale.decimals,
    agent: (board) => fleet.boards[board].program.agent,
    setpoints: () => [...fleet.neverOver.setpointUnits].map((units) => units / watch.units(1)),
    run(forMs) {
      fleet.runFor(forMs);
      return watch.now;
    },
    /** Does as `set` does, for at most this long. */
    change(change, forMs = 30_000) {
      const startedMs = clock.nowMs;
      for (;;) {
        const step = fleet.nextStep(change, startedMs);
        if (["in force", "refused"].includes(step.state) || clock.nowMs > startedMs + forMs) return step;
        for (const { index, bytes } of step.commands ?? []) fleet.command(index, bytes);
        fleet.runFor(100);
      }
    },
  };
  const queues = new Map();
  function send(board, seen) {
    const queue = queues.get(board) ?? { waiting: [], lastMs: 0 };
    queues.set(board, queue);
    queue.waiting.push(seen);
    queue.lastMs = Math.max(queue.lastMs, clock.nowMs + delayMs(board, clock.nowMs));
    clock.at(queue.lastMs, () => {
      const arrived = { ...queue.waiting.shift(), atMs: clock.nowMs };
      watch.log.push(arrived);
      auditor.observe(arrived);
    });
  }

  const tapped = new WeakSet();
  const tap = (board) => {
    const port = fleet.boards[board].program?.agent.port;
    if (!port || tapped.has(port)) return;
    tapped.add(port);
    const { sendReport } = port;
    port.sendReport = (own) => {
      sendReport(own);
      const fields = structuredClone(own);
      watch.tamper(board, fields);
      if (!fleet.cutOff[board]) send(board, { type: "report", board, fields });
    };
  };
  for (const [index, board] of fleet.boards.entries()) {
    const { powerOn } = board;
    board.powerOn = () => {
      powerOn.call(board);
      tap(index);
    };
  }
  fleet.watchers.push({ onPowerCut: (board) => send(board, { type: "offline", board }) });
  if (fleet.meter) {
    const { speak } = fleet.meter;
    fleet.meter.speak = () => {
      speak.call(fleet.meter);
      const payload = toAmount(fleet.meter.totalUnits, plan.scale.decimals);
      if (!fleet.meterSilences) send(-1, { type: "reading", place: 0, payload });
    };
  }
  const review = () => {
    watch.now = judge(auditor, clock.nowMs, watch.now.verdict === "kept");
    if (watch.verdicts.at(-1)?.verdict !== watch.now.verdict)
      watch.verdicts.push({ ...watch.now, atMs: clock.nowMs });
    clock.after(REVIEW_MS, review);
  };
  clock.at(0, review);
  return watch;
}

/** Delays of up to `mostMs`, which differ from message to message. */
export function jitter(seed, mostMs) {
  const random = new Random(seed);
  return () => random.pick([0, 0, mostMs, random.integer(0, mostMs)]);
}
