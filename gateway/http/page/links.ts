/** The graph, with each link's state, and the buttons that cut links. */

import { type Content, html, type Markup } from "../../../report/html.ts";
import { counted } from "../../../report/numbers.ts";
import { panel } from "../../../report/pages/page.ts";
import { type Color, tint } from "../../../report/plots/colors.ts";
import { layoutOf } from "../../../report/plots/graph-layout.ts";
import { shortened } from "../../../report/text.ts";
import type { AgentStatus, FleetStatus, LinkStatus } from "../../status.ts";
import { linkPath, type Switches } from "../../switches.ts";

/** Beyond these a drawing shows nothing, and only the links that are down are listed. */
const MOST_DRAWN_AGENTS = 60;
const MOST_LISTED_LINKS = 120;
const MOST_LABELS = 30;

const UNNOTICED = "cut but not yet noticed";
type ShownState = LinkStatus["state"] | typeof UNNOTICED;

const STROKES: Record<ShownState, [Color, dashes: string]> = {
  up: ["good", "none"],
  down: ["bad", "6 4"],
  closed: ["muted", "1 5"],
  unknown: ["warn", "2 3"],
  [UNNOTICED]: ["warn", "6 4"],
};

/** Boards at rest notice a cut only at their next heartbeat. */
function shownState({ state, from, to }: LinkStatus, switches: Switches["links"]): ShownState {
  return state === "up" && switches?.isCut(from, to) ? UNNOTICED : state;
}

export function colorOf({ contact, gone }: AgentStatus): "good" | "muted" | "bad" | "warn" {
  if (gone) return "muted";
  return contact === "live" ? "good" : contact === "offline" ? "bad" : "warn";
}

function nameOf({ agents }: FleetStatus, { from, to }: LinkStatus): string {
  return `${shortened(agents[from].id, 16)}–${shortened(agents[to].id, 16)}`;
}

function drawing(status: FleetStatus, switches: Switches["links"]): Markup {
  const { agents, links } = status;
  const neighbors = agents.map((): number[] => []);
  for (const { from, to } of links) {
    neighbors[from].push(to);
    neighbors[to].push(from);
  }
  const { points, round } = layoutOf(neighbors, status.topology);
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  const zoom = 240 / (Math.max(width, height) || 1);
  const places = points.map(([x, y]) =>
    [190 + (x - left - width / 2) * zoom, 32 + (y - top) * zoom].map(Math.round),
  );
  const lines = links.map((link) => {
    const state = shownState(link, switches);
    const [color, dashes] = STROKES[state];
    return html`<path d="M${places[link.from].join()}L${places[link.to].join()}" ${tint(color)} stroke="currentColor"
      stroke-width="${state === "down" || state === UNNOTICED ? 2.5 : 1.2}" stroke-dasharray="${dashes}"
      ><title>${nameOf(status, link)}: ${state}</title></path>`;
  });
  const dots = agents.map((agent, i) => {
    const [x, y] = places[i];
    const [dx, dy] = round && Math.hypot(...points[i]) ? points[i] : [0, 1];
    const anchor = dx > 0.1 ? "start" : dx < -0.1 ? "end" : "middle";
    const label = html`<text x="${Math.round(x + 12 * dx)}" y="${Math.round(y + 4 + 17 * dy)}"
      text-anchor="${anchor}">${shortened(agent.id, 9)}</text>`;
    return html`<circle cx="${x}" cy="${y}" r="7" ${tint(colorOf(agent))} stroke="currentColor" stroke-width="2"
      fill="${agent.contact === "live" ? "currentColor" : "var(--paper)"}"
      ><title>${agent.id}: ${agent.contact}</title></circle>${agents.length <= MOST_LABELS && label}`;
  });
  return html`<svg class="network" role="img" aria-label="The boards and their links"
    viewBox="0 0 380 ${Math.round(height * zoom + 64)}">${lines}${dots}</svg>`;
}

function chip(status: FleetStatus, link: LinkStatus, switches: Switches["links"]): Markup {
  const name = nameOf(status, link);
  if (!switches) return html`<span class="bad">${name}</span>`;
  const cut = switches.isCut(link.from, link.to);
  return html`<button data-post="${linkPath(link.from, link.to, !cut)}"${cut && html` class="bad"`}
    >${cut ? "Mend" : "Cut"} ${name}</button>`;
}

export function linksPanel(status: FleetStatus, switches: Switches["links"]): Content {
  const { links, agents } = status;
  if (!links.length) return false;
  const tally = Object.keys(STROKES).flatMap((state) => {
    const count = links.filter((link) => shownState(link, switches) === state).length;
    return count ? [`${count} ${state}`] : [];
  });
  const all = switches && links.length <= MOST_LISTED_LINKS;
  const listed = links.filter((link) => all || link.state === "down").slice(0, MOST_LISTED_LINKS);
  return panel("Links", `${counted(links.length, "link")}: ${tally.join(", ")}.`, [
    agents.length <= MOST_DRAWN_AGENTS && drawing(status, switches),
    html`<div class="chips">${listed.map((link) => chip(status, link, switches))}</div>`,
  ]);
}
