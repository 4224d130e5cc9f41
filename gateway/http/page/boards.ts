/** A row for each board. On a phone the rows fold, so that no column is out of sight. */
import { clamp } from "../../../firmware/optimizer/integer.ts";
import { type Content, html, type Markup } from "../../../report/html.ts";
import { columnDecimals, counted, cut as cutTo, duration, fixed } from "../../../report/numbers.ts";
import { panel } from "../../../report/pages/page.ts";
import { shortened } from "../../../report/text.ts";
import type { Amount } from "../../../scenario/scenario.ts";
import type { Contact } from "../../audit/auditor.ts";
import type { AgentStatus, FleetStatus } from "../../status.ts";
import { powerPath, type Switches } from "../../switches.ts";
import { colorOf } from "./links.ts";

const MOST_ROWS = 200;
const LIMIT_DIGITS = 8;

const SILENCES: Record<Exclude<Contact, "live">, string> = {
  missing: "never heard from",
  offline: "offline",
  stale: "silent for too long",
  retained: "no sign of life yet",
  unreadable: "its report cannot be read",
};

function stateOf({ contact, gone, why, setpoint }: AgentStatus): string {
  if (contact === "live") return why ?? "";
  if (gone) return "not a member";
  return setpoint === undefined ? SILENCES[contact] : `${SILENCES[contact]}; last known values`;
}

export function ago(ms: number): string {
  return `${duration(Math.max(1, Math.round(ms / 1000)) * 1000)} ago`;
}

/** A limit that was divided by a coefficient may have no end. */
function brief(limit: Amount): string {
  return cutTo(limit, LIMIT_DIGITS);
}

/** How much of its max a device may use. */
function bar({ setpoint, min, max, contact }: AgentStatus): Content {
  const least = Math.min(0, Number(min ?? 0));
  const part = (Number(setpoint) - least) / (Number(max) - least);
  if (setpoint === undefined || max === undefined) return false;
  return html`<div class="bar ${contact === "live" ? "good" : "muted"}" aria-hidden="true"
    ><div style="width:${(100 * clamp(part || 0, 0, 1)).toFixed(1)}%"></div></div>`;
}

/** Writes one field of the boards that are shown, with the same decimals for all. */
function columnOf(agents: AgentStatus[], field: "setpoint" | "share"): (agent: AgentStatus) => string {
  const decimals = columnDecimals(agents.flatMap((agent) => agent[field] ?? []));
  return ({ [field]: value }) => (value === undefined ? "–" : fixed(value, decimals));
}

export function boardsPanel({ agents, unit }: FleetStatus, switches?: Switches): Markup {
  const all = [...agents.keys()];
  const cut = all.length > MOST_ROWS;
  if (cut) all.sort((a, b) => Number(agents[a].contact === "live") - Number(agents[b].contact === "live"));
  const shown = all.slice(0, MOST_ROWS);
  const shownAgents = shown.map((i) => agents[i]);
  const [setpointOf, shareOf] = [columnOf(shownAgents, "setpoint"), columnOf(shownAgents, "share")];
  const button = (i: number, on: boolean): Content =>
    html`<td class="act"><button data-post="${powerPath(i, !on)}"${!on && html` class="bad"`}
      aria-label="${on ? "Stop" : "Start"} board ${agents[i].id}">${on ? "Stop" : "Start"} board</button></td>`;
  const row = (i: number): Markup => {
    const agent = agents[i];
    const { id, setpoint, coefficient, share, min, max, silentMs, contact } = agent;
    return html`<tr${contact !== "live" && html` class="muted"`}><th scope="row" title="${id}"><div>${shortened(id, 32)}</div></th>
      <td class="right setpoint" title="${setpoint}">${setpointOf(agent)}${coefficient && html` <span class="note">× ${coefficient}</span>`}</td><td>${bar(agent)}</td>
      <td class="right" data-label="share" title="${share}">${shareOf(agent)}</td>
      <td class="right" data-label="limits">${min ? brief(min) : "−∞"} to ${max ? brief(max) : "∞"}</td>
      <td class="state"><span class="${colorOf(agent)}" aria-hidden="true">●</span> ${stateOf(agent)}</td>
      <td class="right" data-label="heard">${silentMs === undefined ? "–" : ago(silentMs)}</td>
      ${switches && button(i, switches.isPowered(i))}</tr>`;
  };
  const note = [
    `${counted(agents.length, "board")}${unit ? `, in ${unit}` : ""}. Each row is that board's latest report.`,
    shownAgents.some((agent) => agent.coefficient)
      ? " A setpoint and its limits count toward the total by the factor shown."
      : "",
    cut ? ` ${MOST_ROWS} are shown, silent ones first; /metrics has all.` : "",
  ];
  return panel(
    "Boards",
    note.join(""),
    html`<div class="scroll"><table class="boards"><thead><tr><th>Board</th><th class="right">Setpoint</th><td></td><th class="right">Share</th>
      <th class="right">Limits</th><th>State</th><th class="right">Heard</th>${switches && html`<td></td>`}</tr></thead>
      <tbody>${shown.map(row)}</tbody></table></div>`,
  );
}
