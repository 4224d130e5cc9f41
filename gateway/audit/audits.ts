/** A fleet's auditors: one, or one for each of several resources. Together they give one verdict. */
import { sum } from "../../plan/numerics/aggregates.ts";
import type { Auditor } from "./auditor.ts";
import type { LogSetup, Observation } from "./entry.ts";
import { FleetAuditor } from "./fleet-auditor.ts";
import { KeeperAuditor } from "./v1/auditor.ts";
import { judge, type Verdict, verdictOf } from "./verdict.ts";

export class Audits {
  /** `ids` are those of the resources, if there are several. */
  constructor(
    readonly auditors: Auditor[],
    private readonly ids?: string[],
  ) {}

  static from(setup: LogSetup, startMs: number): Audits {
    if (!("resources" in setup))
      return new Audits([setup.version === 1 ? new KeeperAuditor(setup) : new FleetAuditor(setup, startMs)]);
    const { resources } = setup;
    return new Audits(
      resources.map((resource) => new KeeperAuditor(resource)),
      resources.map(({ id }) => id),
    );
  }

  get setup(): LogSetup {
    const { auditors, ids } = this;
    if (!ids) return auditors[0].setup;
    return { version: 2, resources: ids.map((id, r) => ({ id, ...(auditors[r] as KeeperAuditor).setup })) };
  }

  /** Reports audited, and rounds whose shares were added up. */
  get counts(): { reports: number; rounds: number } {
    const counts = this.auditors.map((auditor) => auditor.counts);
    return {
      reports: sum(counts.map((one) => one.reports)),
      rounds: sum(counts.map((one) => one.roundSums)),
    };
  }

  observe(seen: Observation): void {
    if (seen.type === "report") this.auditors[seen.resource ?? 0].observe(seen);
    else for (const auditor of this.auditors) auditor.observe(seen);
  }

  /** What is not a report is the same for all resources. */
  recap(nowMs: number): Observation[] {
    const recaps = this.auditors.map((auditor, r) =>
      auditor.recap(nowMs).flatMap((seen): Observation[] => {
        if (seen.type === "report") return [{ ...seen, resource: this.ids && r }];
        return r === 0 ? [seen] : [];
      }),
    );
    return recaps.flat().sort((a, b) => a.atMs - b.atMs);
  }

  checkSetpoints(nowMs: number): void {
    for (const auditor of this.auditors) auditor.checkSetpoints(nowMs);
  }

  shortfall(nowMs: number): string | undefined {
    return this.auditors[0].shortfall(nowMs);
  }

  isSettled(nowMs: number): boolean {
    return this.auditors.every((auditor) => auditor.isSettled(nowMs));
  }

  breaches(): string[] {
    return this.merged(this.auditors.map(({ breaches }) => [...breaches.values()].map(({ text }) => text)));
  }

  judge(nowMs: number, wasKept = false): Verdict {
    const each = this.auditors.map((auditor) => judge(auditor, nowMs, wasKept));
    const worst = (["broken", "unknown"] as const).find((name) =>
      each.some(({ verdict }) => verdict === name),
    );
    // Breaches come first.
    const order = [...each.keys()].sort(
      (a, b) => Number(each[b].verdict === worst) - Number(each[a].verdict === worst),
    );
    return this.verdictOf(
      worst ?? "kept",
      this.merged(
        each.map(({ reasons }) => reasons),
        order,
      ),
    );
  }

  verdictOf(verdict: Verdict["verdict"], reasons: string[]): Verdict {
    const weakest = this.auditors.find(({ setup }) => setup.plan.sumOnly) ?? this.auditors[0];
    return verdictOf(weakest, verdict, reasons);
  }

  /** A reason that holds of all resources stands once. Any other is given under its resource's name. */
  private merged(reasons: string[][], order = [...reasons.keys()]): string[] {
    const isCommon = (reason: string): boolean => reasons.every((others) => others.includes(reason));
    const named = order.flatMap((r) =>
      reasons[r].map((reason) => (isCommon(reason) ? reason : `${this.ids?.[r]}: ${reason}`)),
    );
    return [...new Set(named)];
  }
}
