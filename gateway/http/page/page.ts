/** The live page: the verdict first, then the sum, the boards and the links. It loads nothing from elsewhere. */
import { createHash } from "node:crypto";
import type { Finding } from "../../../report/findings.ts";
import { html, Markup } from "../../../report/html.ts";
import { bytes, figure, grouped, withUnit } from "../../../report/numbers.ts";
import { findingList, notice, page } from "../../../report/pages/page.ts";
import { VERDICT_WORDS } from "../../audit/verdict.ts";
import type { FleetStatus, MeterStatus } from "../../status.ts";
import type { Switches } from "../../switches.ts";
import { ago, boardsPanel } from "./boards.ts";
import { dayPanel } from "./day.ts";
import { linksPanel } from "./links.ts";
import { recentPanel } from "./recent.ts";
import { SCRIPT } from "./script.ts";

export const PAGE_POLICY = [
  "default-src 'none'",
  `script-src 'sha256-${createHash("sha256").update(SCRIPT).digest("base64")}'`,
  "style-src 'unsafe-inline'",
  "img-src data:",
  "connect-src 'self'",
  "frame-ancestors 'none'",
].join("; ");

const STYLE = `
.lost #live{opacity:.4}
.lost #live .verdict,.lost #live .reasons{display:none}
.resource{margin-top:36px;font-size:21px}
.resource+.findings{margin-top:8px}
.reasons{margin-top:6px;min-height:1.45em}
.bar{width:48px;height:8px;border-radius:4px;background:var(--grid);overflow:hidden}
.bar div{height:100%;background:currentColor}
.fleet{display:grid;grid-template-columns:minmax(0,1fr);gap:0 40px;align-items:start}
.fleet section{display:block;grid-row:auto}
@media (min-width:1200px){main{max-width:1240px}.fleet{grid-template-columns:minmax(0,1fr) 328px}}
.network text{font-size:13px;fill:var(--ink);stroke:var(--paper);stroke-width:4;paint-order:stroke}
.chips{display:flex;flex-wrap:wrap;gap:6px;margin-top:10px;font-size:13px}
button{padding:3px 8px;border:1px solid var(--muted);border-radius:5px;background:none;color:var(--ink);
font:13px system-ui,sans-serif;cursor:pointer;white-space:nowrap}
button.bad{border-color:currentColor}
@media (pointer:coarse){button{min-height:40px;padding:0 10px}}
.boards tbody th{font-size:inherit;font-weight:600;color:inherit;white-space:normal}
.boards tbody th div{width:max-content;max-width:9em}
.boards .setpoint{font-weight:600}
.boards .state{width:100%;min-width:8em;white-space:normal}
.boards .act{padding-right:0}
#refusal{position:sticky;bottom:8px;padding:8px 12px;border:1px solid;border-radius:5px;background:var(--paper)}
#refusal:empty{display:none}
@media (max-width:840px){
.boards thead{display:none}
.boards,.boards tbody{display:block}
.boards tr{display:flex;flex-wrap:wrap;align-items:center;gap:0 12px;padding:8px 0;border-bottom:1px solid var(--grid)}
.boards tr>*{padding:0;border:0}
.boards tbody th{flex:1;min-width:0;font-size:16px}
.boards tbody th div{width:auto;max-width:none}
.boards .setpoint{font-size:16px}
.boards .state{order:1}
.boards [data-label]{order:2;color:var(--muted)}
.boards [data-label]::before{content:attr(data-label) " "}}`;

const COLORS = { kept: "good", broken: "bad", unknown: "warn" };
/** An older sum is marked as such. */
const FRESH_MS = 1500;

function meterFinding({ heard, total, silentMs }: MeterStatus, unit?: string): Finding {
  const amount = withUnit(grouped(total), unit);
  if (heard) return { label: "Meter", value: `leaves ${amount}`, note: `heard ${ago(silentMs ?? 0)}` };
  const since = silentMs === undefined ? "not heard yet" : `last heard ${ago(silentMs)}`;
  return { label: "Meter", value: "silent", note: `${since}; the fallback is ${amount}`, bad: true };
}

function sumFindings({
  total,
  unit,
  inForce,
  setpoints,
  shares,
  agents,
  meter,
  isSite,
}: FleetStatus): Finding[] {
  const amount = (value: string): string => withUnit(grouped(value), unit);
  const old = setpoints && setpoints.ageMs > FRESH_MS;
  const transit = shares && Number(shares.inTransit) ? `, with ${grouped(shares.inTransit)} in transit` : "";
  const sumOfShares = {
    label: "Sum of shares",
    value: shares ? amount(shares.sum) : "not known",
    note: shares ? `at round ${figure(shares.round)}${transit}` : "no round has been reported by all",
  };
  return [
    { label: "Total", value: amount(total), note: inForce ? "in force" : "not known to be in force" },
    {
      label: agents.some((agent) => agent.coefficient) ? "Weighted sum of setpoints" : "Sum of setpoints",
      value: setpoints ? amount(setpoints.sum) : "not known",
      note: !setpoints
        ? "it takes a live report from every board"
        : old
          ? `last known ${ago(setpoints.ageMs)}`
          : "now",
    },
    ...(isSite ? [] : [sumOfShares]),
    ...(meter ? [meterFinding(meter, unit)] : []),
  ];
}

function trafficFinding({ traffic }: FleetStatus): Finding {
  return {
    label: "Traffic",
    value: `${bytes(Math.round(traffic.socketBytesPerSecond))}/s`,
    note: `in the last minute; ${bytes(traffic.socketBytes)} on the sockets so far, ${bytes(traffic.restBytesPerHour)} an hour at rest`,
  };
}

/** What all resources have in common is shown with the first. */
function totalPart(status: FleetStatus, isFirst: boolean, switches?: Switches): Markup {
  const findings = [...sumFindings(status), ...(isFirst ? [trafficFinding(status)] : [])];
  return html`${status.resource !== undefined && html`<h2 class="resource">${status.resource}</h2>`}${findingList(findings)}
    <div class="fleet"><div>${boardsPanel(status, isFirst ? switches : undefined)}${dayPanel(status)}</div>
    <div>${recentPanel(status)}${isFirst && linksPanel(status, switches?.links)}</div></div>`;
}

export function pageOf(statuses: FleetStatus[], switches?: Switches): string {
  const [status] = statuses;
  const { verdict, meaning, reasons, settled, shedding, meter } = status;
  const word = VERDICT_WORDS[verdict];
  const lines = reasons.length
    ? reasons
    : [settled ? "The fleet has settled." : "The fleet has not settled."];
  const body = html`<style>${new Markup(STYLE)}</style>
    <p id="lost" class="verdict" role="alert" hidden><b class="warn">Unknown.</b> The gateway does not answer.</p>
    <div id="live"><p class="verdict" role="status"><b class="${COLORS[verdict]}">${word}.</b> ${meaning}</p>
    <div class="reasons">${lines.map((line) => html`<p>${line}</p>`)}${shedding && notice("warn", "Waiting", shedding)}${meter?.flaw && notice("warn", "Meter", meter.flaw)}</div>
    ${statuses.map((one, r) => totalPart(one, r === 0, switches))}</div>
    <p id="refusal" class="bad" role="alert"></p><script>${new Markup(SCRIPT)}</script>`;
  // A saved report forbids all scripts. This page's policy comes as a header, and allows just its own.
  return page(status.name ?? "live", body).replace(/<meta http-equiv="Content-Security-Policy"[^>]*>/, "");
}
