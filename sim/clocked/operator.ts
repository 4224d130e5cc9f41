/** Plays a scenario's changes: the operator's one after another, as `sumkeep set` would, and direct ones on time. */

import type { Change, ScenarioEvent } from "../../scenario/scenario.ts";
import type { Mark } from "../history.ts";
import type { PlannedFleet } from "./fleet.ts";

const POLL_MS = 50;
/** A change that no one has taken this many timeouts after the last fault is given up. */
const PATIENCE = 200;

export const NOT_TAKEN = "The fleet did not take it.";

function describe({ total, agent, action, min, max, cost }: Change): string {
  if (total !== undefined) return `the total becomes ${total}`;
  const done = action && { join: "joins", leave: "leaves", release: "is released" }[action];
  const news = [done, min && `gets min ${min}`, max && `gets max ${max}`, cost && "gets a new cost"];
  return `${agent} ${news.filter(Boolean).join(", ")}`;
}

export class Operator {
  readonly warnings: string[] = [];
  private readonly events: ScenarioEvent[];
  private readonly released = new Set<number>();

  constructor(private readonly fleet: PlannedFleet) {
    const events = (fleet.plan.scenario.events ?? []).toSorted((a, b) => a.atMs - b.atMs);
    fleet.disturbances += events.length;
    for (const event of events.filter((one) => fleet.isDirect(one))) {
      fleet.clock.at(event.atMs, () => {
        this.mark(event);
        fleet.makeDirect(event, this.indexOf(event));
        fleet.disturbances--;
      });
    }
    this.events = events.filter((one) => !fleet.isDirect(one));
    this.next();
  }

  private indexOf({ agent }: Change): number {
    return this.fleet.site.ids.indexOf(agent as string);
  }

  private mark(change: Change): Mark {
    const { clock, marks } = this.fleet;
    const mark: Mark = { kind: "change", fromMs: clock.nowMs, toMs: clock.nowMs, label: describe(change) };
    marks.push(mark);
    return mark;
  }

  private next(): void {
    const event = this.events.shift();
    if (event) this.fleet.clock.at(event.atMs, () => this.begin(event));
  }

  private begin(event: ScenarioEvent): void {
    const { fleet } = this;
    const { clock, plan } = fleet;
    const { timeoutMs } = plan.fleet;
    const mark = this.mark(event);
    const index = this.indexOf(event);
    // A join that is lost leaves a standby board as it was, but a released one fenced.
    const mayStrand = event.action === "join" ? this.released.has(index) : event.action !== undefined;
    let restorePower: (() => void) | undefined;
    let [isHalfDone, isBroughtBack] = [false, false];
    let excusedMs = clock.nowMs;
    fleet.strandedSinceMs = Infinity;

    const finish = (warning?: string): void => {
      if (warning) this.warnings.push(`At ${event.atMs} ms, "${mark.label}" ${warning}`);
      mark.toMs = clock.nowMs;
      // A released board comes back, to show that it spends nothing.
      clock.after(restorePower ? timeoutMs : 0, () => {
        restorePower?.();
        fleet.disturbances--;
      });
      this.next();
    };
    const poll = (): void => {
      const step = fleet.nextStep(event, mark.fromMs);
      const waitedMs = clock.nowMs - mark.fromMs;
      if (fleet.faultsLeft > 0) excusedMs = clock.nowMs;
      if (fleet.setStops > 0 && (step.state === "pending" || isHalfDone)) {
        fleet.wasSetStopped = true;
        finish("was stopped, and may be half done.");
      } else if (step.state === "refused" && isHalfDone && clock.nowMs - excusedMs < PATIENCE * timeoutMs) {
        // The fleet cannot do without the board after all. It comes back, as a stand-in would, for another try.
        restorePower?.();
        [restorePower, isBroughtBack] = [undefined, true];
        clock.after(timeoutMs, poll);
      } else if (step.state === "refused") finish(`changed nothing. ${step.reason}`);
      else if (step.state !== "pending") {
        fleet.hasLooseEnd ||= step.state === "accepted" && mayStrand;
        if (index >= 0 && fleet.takesPart(index))
          fleet.promises.promiseLimits(event, index, step.state === "in force");
        finish();
      } else if (fleet.isStranded() || clock.nowMs - excusedMs > PATIENCE * timeoutMs)
        finish(`changed nothing. ${NOT_TAKEN}`);
      else {
        // One that was brought back behind its fence stays on, since it may be the only one that can take the release.
        if (
          step.commands.length > 0 &&
          event.action === "release" &&
          !(isBroughtBack && !fleet.takesPart(index))
        ) {
          restorePower ??= this.switchOff(index);
          isHalfDone = true;
        }
        for (const { index: to, bytes } of step.commands) this.send(event, to, bytes);
        // Looking less often in a long wait keeps the run cheap.
        clock.after(step.commands.length > 0 ? POLL_MS : Math.max(POLL_MS, waitedMs / 100), poll);
      }
    };
    poll();
  }

  private send(change: Change, to: number, bytes: string): void {
    const { network, random, clock, cutOff } = this.fleet;
    const deliver = (): void => {
      if (cutOff[to]) return;
      this.fleet.promises.allow(change, this.indexOf(change));
      this.fleet.command(to, bytes);
    };
    if (network.loses()) return;
    clock.after(1, deliver);
    if (network.repeats()) clock.after(random.integer(1, 3000), deliver);
  }

  /** The operator's word that the device is off is made true. */
  private switchOff(index: number): () => void {
    const { fleet } = this;
    const restore = fleet.cutPower(index);
    this.released.add(index);
    fleet.neverOver.leastUnits[index] = fleet.plan.lowestUnits[index];
    fleet.onSetpoint(index, fleet.plan.lowestUnits[index]);
    return restore;
  }
}
