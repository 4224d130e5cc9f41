import { join } from "node:path";
import { command, receiveFrame, startAgent, tick } from "../../firmware/v1/agent.ts";
import { keeperSetupOf } from "../../gateway/audit/setup.ts";
import { KeeperAuditor } from "../../gateway/audit/v1/auditor.ts";
import { judge } from "../../gateway/audit/verdict.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import { neighborsOf, oppositePlace } from "../../plan/graph/graph.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { settingsOf } from "../../plan/v1/agent-settings.ts";
import { loadScenario } from "../../scenario/load.ts";
import { root } from "../support/cli.ts";

export const cpuFile = join(root, "test/release/fixtures/examples/cpu.json");
export const cpuPlan = makePlan(await loadScenario(cpuFile));

/** Places in a report's fields; see firmware/v1/wire/report.ts. */
export const FIELD = { number: 3, depth: 6, round: 8, share: 9, setpoint: 10, spare: 15 };
export const linkField = (place, name) => 17 + 6 * place + { total: 3, paid: 4, credited: 5 }[name];

/** Real agents on a simulated clock, with the reports that a gateway would hear from them. */
export function recordFleet(plan = cpuPlan) {
  const heard = [];
  const slots = plan.scenario.agents.map(() => []);
  let [nowMs, lives, frames] = [0, 0, []];
  const boot = (board) => {
    const port = {
      sendFrame: (place, frame) =>
        frames.push([neighborsOf(plan.graph, board)[place], oppositePlace(plan.graph, board, place), frame]),
      storeRecord: (slot, record) => slots[board].splice(slot, 1, record),
      applySetpoint: () => {},
      sendReport: (fields) => heard.push({ type: "report", atMs: nowMs, board, fields }),
    };
    slots[board].length = 2;
    return startAgent(
      settingsOf(plan, board),
      partsOf(plan, board),
      port,
      slots[board],
      1000 * ++lives,
      nowMs,
    );
  };
  const agents = slots.map((_, board) => boot(board));
  return {
    heard,
    run(forMs) {
      for (const endMs = nowMs + forMs; nowMs < endMs; nowMs += 20) {
        const arriving = frames;
        frames = [];
        for (const [to, place, frame] of arriving)
          if (agents[to]) receiveFrame(agents[to], place, frame, nowMs);
        for (const agent of agents) if (agent?.wakeMs <= nowMs) tick(agent, nowMs);
      }
      return this;
    },
    powerOff(board, { wipe = false } = {}) {
      agents[board] = undefined;
      if (wipe) slots[board] = [];
    },
    powerOn(board) {
      agents[board] = boot(board);
    },
    command: (board, fields) => command(agents[board], fields, nowMs),
  };
}

/** The verdict after these observations, `laterMs` after the last. */
export function audit(observations, laterMs = 0, plan = cpuPlan) {
  const auditor = new KeeperAuditor(keeperSetupOf(plan));
  for (const seen of observations) auditor.observe(seen);
  const nowMs = observations.at(-1).atMs + laterMs;
  return { auditor, nowMs, ...judge(auditor, nowMs) };
}

/** A board's next report: its last, with amounts added to some fields. */
export function nextReport(observations, board, additions = {}, laterMs = 0) {
  const fields = [...observations.findLast((seen) => seen.board === board && seen.fields).fields];
  fields[FIELD.number]++;
  for (const [at, units] of Object.entries(additions)) fields[at] += units;
  return { type: "report", atMs: observations.at(-1).atMs + laterMs, board, fields };
}

export function logText(observations, plan = cpuPlan) {
  const start = { type: "start", atMs: 0, ...keeperSetupOf(plan) };
  return [start, ...observations].map((entry) => `${JSON.stringify(entry)}\n`).join("");
}
