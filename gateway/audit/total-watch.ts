/** Whether each board keeps to the total in force: the operator's, and the meter's. */
import { isNewer, KEY, TOTAL_KEY, VALUE } from "../../firmware/facts.ts";
import { GONE } from "../../firmware/ledger/membership.ts";
import type { Fact } from "../../firmware/state.ts";
import type { AgentReport } from "../../protocol/agent-report.ts";
import { behindTotal, CEILING, holdingOf, holdsFact, usableUnder } from "../../protocol/fleet-facts.ts";
import { list } from "../../scenario/wording.ts";
import { Doubt } from "./doubt.ts";
import type { FleetState } from "./fleet-state.ts";

export class TotalWatch {
  /** The operator's last total that every board was seen to keep to, since when, and the highest just before. */
  private kept?: { fact: Fact; sinceMs: number; formerUnits: number };
  /** By board: that it is above this total. */
  private readonly doubts = new Map<number, { totalUnits: number; doubt: Doubt }>();

  constructor(private readonly auditor: FleetState) {}

  review(nowMs: number): void {
    const fact = this.auditor.facts[TOTAL_KEY];
    // A total that no board remembers is gone, as when all records were erased.
    if (this.kept && isNewer(this.kept.fact, fact)) this.kept = undefined;
    if (fact && isNewer(fact, this.kept?.fact) && this.behind(fact, nowMs).length === 0)
      this.kept = { fact, sinceMs: nowMs, formerUnits: this.formerUnits(fact, nowMs) };
  }

  sheddingNews(nowMs: number): string | undefined {
    const { auditor, kept } = this;
    const fact = auditor.facts[TOTAL_KEY];
    if (!fact) return undefined;
    const isKept = kept && !isNewer(fact, kept.fact);
    if ((isKept ? kept.formerUnits : this.formerUnits(fact, nowMs)) <= fact[VALUE]) return undefined;
    const ids = isKept ? [] : this.behind(fact, nowMs).map((index) => auditor.idOf(index));
    if (ids.length === 0 && (isKept ? nowMs - kept.sinceMs : 0) >= auditor.followMs) return undefined;
    const cause =
      ids.length > 0 ? `${list(ids, "and")} may still hold too much` : "devices may still be following";
    return `The lowered total (${auditor.amount(fact[VALUE])}) is not yet in force: ${cause}. Until then the old total is the one promised.`;
  }

  /** Takes a new report, straight from its board. Returns a breach, if any. */
  check(report: AgentReport, atMs: number): string | undefined {
    const { auditor, doubts } = this;
    const { reactMs, lateMs } = auditor.setup;
    const { index } = report;
    const operatorUnits = this.operatorUnits(report);
    const totalUnits = Math.min(operatorUnits, auditor.meter?.deafUnits(atMs) ?? Infinity);
    const open = doubts.get(index);
    // A board has `reactMs` for each drop, so only the total that it was first seen above can convict it.
    const doubtedUnits = Math.max(totalUnits, open?.totalUnits ?? Infinity);
    if (open && this.isAbove(report, doubtedUnits)) {
      if (!open.doubt.isProvenBy(atMs)) return undefined;
      const source = totalUnits < operatorUnits ? "the most that the meter has lately left" : "the total";
      return (
        `${auditor.idOf(index)}: its setpoint (${auditor.amount(report.setpointUnits)}) is above its part of ${source} ` +
        `(${auditor.amount(doubtedUnits)}). It goes by a total of ${auditor.amount(report.limitUnits)}.`
      );
    }
    if (this.isAbove(report, totalUnits))
      doubts.set(index, { totalUnits, doubt: new Doubt(atMs + reactMs, lateMs) });
    else doubts.delete(index);
    return undefined;
  }

  /** The boards that have had time to follow the total, and are not seen to. They may only have missed a reading. */
  troubles(nowMs: number): string[] {
    const { auditor } = this;
    const { meter, setup } = auditor;
    const meterUnits = meter?.lateUnits(nowMs) ?? Infinity;
    const [deaf, slow]: string[][] = [[], []];
    for (const [index, report] of auditor.liveReports(nowMs).entries()) {
      if (!report || auditor.standingOf(index) === GONE) continue;
      const isOverdue = this.doubts.get(index)?.doubt.isDue(nowMs - setup.lateMs - (setup.newsMs ?? 0));
      if (this.isAbove(report, meterUnits)) deaf.push(auditor.idOf(index));
      else if (isOverdue) slow.push(auditor.idOf(index));
    }
    const reasons = slow.length > 0 ? [`Not seen to keep to the total: ${list(slow, "and")}.`] : [];
    if (!meter || deaf.length === 0) return reasons;
    const [ids, amount] = [list(deaf, "and"), auditor.amount(meterUnits)];
    return [
      ...reasons,
      meter.isHeard(nowMs)
        ? `Using more than the meter leaves (${amount}): ${ids}. See that every board may read the meter's topic.`
        : `The gateway hears no meter, so it cannot check what lies above the fallback (${amount}): ${ids}.`,
    ];
  }

  /** The highest total that a device may be drawing by as a new one comes. It may still be following the last. */
  private formerUnits(fact: Fact, nowMs: number): number {
    const { auditor, kept } = this;
    const isFollowing = kept && nowMs - kept.sinceMs < auditor.followMs;
    const lastUnits = isFollowing ? kept.formerUnits : (kept?.fact[VALUE] ?? auditor.plan.totalUnits);
    return Math.max(fact[CEILING], lastUnits);
  }

  /** A silent board's last report will do if it shows the total stored and followed. */
  private behind(fact: Fact, nowMs: number): number[] {
    const { auditor } = this;
    const reports = auditor.reports.map((report, i) =>
      auditor.isLive(i, nowMs) || (report && holdsFact(report, fact) && report.limitUnits <= fact[VALUE])
        ? report
        : undefined,
    );
    return behindTotal(auditor.plan, reports, auditor.facts);
  }

  /** The board's own, unless it has forgotten one that was in force. A released board cannot know. */
  private operatorUnits({ index, facts }: AgentReport): number {
    const { auditor, kept } = this;
    const own = facts.find((fact) => fact[KEY] === TOTAL_KEY);
    const ownUnits = own?.[VALUE] ?? auditor.plan.totalUnits;
    return kept && isNewer(kept.fact, own) && auditor.standingOf(index) !== GONE
      ? kept.fact[VALUE]
      : ownUnits;
  }

  private isAbove(report: AgentReport, totalUnits: number): boolean {
    const { plan } = this.auditor;
    if (report.limitUnits <= totalUnits) return false;
    return report.setpointUnits > usableUnder(plan, report.index, holdingOf(plan, report), totalUnits);
  }
}
