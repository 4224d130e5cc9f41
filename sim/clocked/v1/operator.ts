/** Plays a scenario's events, one after another, as `sumkeep set` would, and tells the checker what is promised. */
import { standingOf } from "../../../firmware/ledger/fleet-config.ts";
import { usableMin } from "../../../plan/problem/devices.ts";
import { sheddingOf, totalOf } from "../../../protocol/audit.ts";
import { nextStep } from "../../../protocol/changes/next-step.ts";
import { termsOf } from "../../../protocol/current-problem.ts";
import { toUnits } from "../../../scenario/amounts.ts";
import type { Change, ScenarioEvent } from "../../../scenario/scenario.ts";
import type { World } from "../world.ts";

const POLL_MS = 50;
/** A change that no one has taken after this many timeouts is given up. */
const PATIENCE = 200;

function describe({ total, agent, action, min, max, cost }: Change): string {
  if (total !== undefined) return `the total becomes ${total}`;
  const done = action && { join: "joins", leave: "leaves", release: "is released" }[action];
  const news = [done, min && `gets min ${min}`, max && `gets max ${max}`, cost && "gets a new cost"];
  return `${agent} ${news.filter(Boolean).join(", ")}`;
}

export class Operator {
  readonly warnings: string[] = [];
  private readonly events: ScenarioEvent[];

  constructor(private readonly world: World) {
    this.events = (world.plan.scenario.events ?? []).toSorted((a, b) => a.atMs - b.atMs);
    world.disturbances += this.events.length;
    if (this.events.length === 0) return;
    // A lowered total is promised from the moment that the reports show it in force.
    world.watchers.push({
      onReport: (report) => report.unsaved || world.clock.after(0, () => this.tighten()),
    });
    this.next();
  }

  private next(): void {
    const event = this.events.shift();
    if (event) this.world.clock.at(event.atMs, () => this.begin(event));
  }

  private begin(event: ScenarioEvent): void {
    const { world } = this;
    const { clock, plan } = world;
    const mark = { kind: "change" as const, fromMs: clock.nowMs, toMs: clock.nowMs, label: describe(event) };
    world.marks.push(mark);
    const index = plan.scenario.agents.findIndex((agent) => agent.id === event.agent);
    let restorePower: (() => void) | undefined;

    const finish = (warning?: string): void => {
      if (warning) this.warnings.push(`At ${event.atMs} ms, "${mark.label}" changed nothing. ${warning}`);
      mark.toMs = clock.nowMs;
      this.asking = false;
      // A released board comes back, to show that it spends nothing.
      clock.after(restorePower ? plan.fleet.timeoutMs : 0, () => {
        restorePower?.();
        world.disturbances--;
      });
      this.next();
    };
    const poll = (): void => {
      const step = nextStep(plan, world.liveReports(), event);
      if (step.state === "refused") finish(step.reason);
      else if (step.state !== "pending") {
        this.promise(event, index, step.state === "in force");
        finish();
      } else if (clock.nowMs - mark.fromMs > PATIENCE * plan.fleet.timeoutMs)
        finish("The fleet did not take it.");
      else {
        if (step.commands.length > 0) {
          this.allow(event, index);
          if (event.action === "release") restorePower ??= this.switchOff(index);
        }
        for (const { index: to, bytes } of step.commands) this.send(to, bytes);
        clock.after(POLL_MS, poll);
      }
    };
    poll();
  }

  /** Whether a total is being asked for, so that the keeper's report may be about to be outdated. */
  private asking = false;

  private send(index: number, bytes: string): void {
    const { network, random, clock, boards } = this.world;
    if (random.chance(network.weather.loss)) return;
    clock.after(1, () => boards[index].command(bytes));
    if (random.chance(network.weather.duplicate))
      clock.after(random.integer(1, 3000), () => boards[index].command(bytes));
  }

  /** The operator's word that the device is off is made true. */
  private switchOff(index: number): () => void {
    const restore = this.world.cutPower(index);
    this.world.onSetpoint(index, this.world.plan.lowestUnits[index]);
    return restore;
  }

  private limitsOf({ min, max }: Change, index: number): [minUnits?: number, maxUnits?: number] {
    const { scenario, scale } = this.world.plan;
    return [
      min === undefined ? undefined : toUnits(usableMin(scenario.agents[index], min), scale.decimals, "up"),
      max === undefined ? undefined : toUnits(max, scale.decimals, "down"),
    ];
  }

  /** From the first command on, both the old value and the new are allowed. */
  private allow(change: Change, index: number): void {
    const { neverOver, plan } = this.world;
    if (change.total !== undefined) {
      this.asking = true;
      neverOver.totalUnits = Math.max(
        neverOver.totalUnits,
        toUnits(change.total, plan.scale.decimals, "down"),
      );
      return;
    }
    const [minUnits = Infinity, maxUnits = -Infinity] = this.limitsOf(change, index);
    const leastUnits = change.action ? plan.lowestUnits[index] : minUnits;
    neverOver.leastUnits[index] = Math.min(neverOver.leastUnits[index], leastUnits);
    neverOver.mostUnits[index] = Math.max(neverOver.mostUnits[index], maxUnits);
  }

  private promise(change: Change, index: number, inForce: boolean): void {
    const { neverOver, plan, latest } = this.world;
    if (index < 0 || standingOf(termsOf(plan, latest), index)) return;
    const [minUnits, maxUnits] = this.limitsOf(change, index);
    if (maxUnits !== undefined) neverOver.mostUnits[index] = maxUnits;
    // Where boards can be released, each boot starts at the planned min.
    if (minUnits !== undefined && inForce && !plan.fleet.releasable) neverOver.leastUnits[index] = minUnits;
    neverOver.checkAgent(index);
  }

  private tighten(): void {
    const { neverOver, plan, latest } = this.world;
    const keeper = latest[plan.fleet.keeper];
    if (this.asking || !keeper || totalOf(keeper) >= neverOver.totalUnits) return;
    if (!sheddingOf(plan, this.world.liveReports()).inForce) return;
    neverOver.totalUnits = totalOf(keeper);
    neverOver.checkSum();
  }
}
