/** Boards with several resources on a simulated clock, flash and network. It checks each setpoint as it is told. */
import Big from "big.js";
import { SHARE } from "../../../firmware/optimizer/layout.ts";
import { receiveBoardFrame, startResourcesBoard, tickBoard } from "../../../firmware/resources/board.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import { Random } from "../../../plan/numerics/random.ts";
import { resourceSettingsOf } from "../../../plan/resources/plan.ts";
import { toAmount } from "../../../scenario/amounts.ts";
import { coefficientsOf, valueOfFields } from "../../support/fleets/resources.ts";

export class Site {
  nowMs = 0;
  loss = 0;
  /** Whether a frame is lost for where it goes. */
  blocks = (_from, _to, _resource) => false;
  breaches = [];
  lastRoundMs = 0;
  flying = [];
  boards = [];
  told = [];
  takes = [];

  constructor(plan, seed) {
    Object.assign(this, { plan, random: new Random(seed), flash: plan.boards.map(() => []) });
    for (const index of plan.boards.keys()) this.powerOn(index);
  }

  powerOn(index) {
    const { plan, random, flash } = this;
    const port = {
      sendFrame: (resource, to, frame) => {
        if (frame.length === plan.resources[resource].fleet.frameBytes) this.lastRoundMs = this.nowMs;
        if (random.next() < this.loss || this.blocks(index, to, resource)) return;
        this.flying.push({
          atMs: this.nowMs + 1 + Math.floor(20 * random.next()),
          resource,
          from: index,
          to,
          frame,
        });
      },
      sendReport() {},
      storeRecord: (slot, record) => Object.assign(flash[index], { [slot]: record }),
      readRecord: (slot) => flash[index][slot],
      applySetpoints: (units) => this.check(index, units),
    };
    const life = 1 + Math.floor(2 ** 30 * random.next());
    const [settings, parts] = [resourceSettingsOf(plan, index), partsOf(plan.resources[0], index)];
    this.boards[index] = startResourcesBoard(
      plan.boards[index].terms,
      settings,
      parts,
      port,
      life,
      this.nowMs,
    );
  }

  /** Its device keeps its last setpoints. */
  powerOff(index) {
    this.boards[index] = undefined;
  }

  check(index, units) {
    const { scenario, boards } = this.plan;
    const agent = scenario.agents[index];
    const amounts = units.map((value, k) => toAmount(value, boards[index].decimals[k]));
    const y = amounts.map(Number);
    const breach = (what) => this.breaches.push(`${agent.id} at ${this.nowMs} ms: ${what}`);
    this.told[index] = units;
    this.takes[index] = coefficientsOf(agent).map((row) =>
      row.reduce((sum, factor, k) => sum.plus(new Big(amounts[k]).times(factor)), new Big(0)),
    );
    if (y.some((value, k) => value < agent.min[k] || value > agent.max[k])) breach("a limit");
    if (agent.constraints?.some((g) => valueOfFields(g, y) > g.max + 1e-6)) breach("a constraint");
    for (const [r, { id, total }] of scenario.resources.entries()) {
      if (this.takes.reduce((sum, row) => sum.plus(row[r]), new Big(0)).gt(total)) breach(id);
    }
  }

  pass(durationMs) {
    const endMs = this.nowMs + durationMs;
    while (this.nowMs < endMs) {
      const times = [
        ...this.flying.map(({ atMs }) => atMs),
        ...this.boards.map((board) => board?.wakeMs ?? endMs),
      ];
      this.nowMs = Math.max(this.nowMs + 1, Math.min(endMs, ...times));
      const due = this.flying.filter(({ atMs }) => atMs <= this.nowMs);
      this.flying = this.flying.filter(({ atMs }) => atMs > this.nowMs);
      for (const { resource, from, to, frame } of due) {
        if (this.boards[to]) receiveBoardFrame(this.boards[to], resource, from, frame, this.nowMs);
      }
      for (const board of this.boards) if (board?.wakeMs <= this.nowMs) tickBoard(board, this.nowMs);
    }
  }

  /** Until no round has been started for a minute. */
  settle() {
    const endMs = this.nowMs + 3_600_000;
    do this.pass(60_000);
    while (this.nowMs - this.lastRoundMs < 60_000 && this.nowMs < endMs);
    if (this.nowMs >= endMs) throw new Error("The fleet did not fall silent.");
  }

  get shares() {
    return this.boards.map(({ agents }) => agents.map(({ optimizer }) => optimizer.agentRows[SHARE]));
  }

  get cost() {
    const { scenario, boards } = this.plan;
    const amountsOf = (i) => this.told[i].map((units, k) => Number(toAmount(units, boards[i].decimals[k])));
    return scenario.agents.reduce((sum, { cost }, i) => sum + valueOfFields(cost, amountsOf(i)), 0);
  }
}
