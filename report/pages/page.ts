/** The shell, style and common parts of every page. A page is one file that loads nothing. */

import type { Finding, Notes, Verdict } from "../findings.ts";
import { type Content, html, Markup } from "../html.ts";
import { colorStyle } from "../plots/colors.ts";
import { type Cells, shortened } from "../text.ts";

const STYLE = `
*{box-sizing:border-box}
html{color-scheme:light dark;-webkit-text-size-adjust:100%}
body{margin:0;background:var(--paper);color:var(--ink);font:15px/1.45 system-ui,sans-serif}
main{max-width:1120px;margin:auto;padding:clamp(16px,4vw,40px);overflow-wrap:anywhere}
h1,h2,p,dl,dd,figure{margin:0}
h1{font-size:15px;font-weight:600;color:var(--muted)}
h2{font-size:17px;font-weight:600}
.verdict{margin-top:4px;font-size:clamp(20px,3vw,27px);line-height:1.25}
.verdict span{display:inline-block}
.notice{margin-top:12px;padding:4px 12px;border-left:3px solid}
.notice span{color:var(--ink)}
.findings{display:grid;grid-template-columns:repeat(auto-fit,minmax(170px,1fr));gap:16px 20px;margin-top:24px;
padding:18px 0;border-block:1px solid var(--grid)}
.findings dt,.note{font-size:13px;color:var(--muted)}
.value{font-size:18px;font-weight:600}
.panels{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(100%,400px),1fr));gap:0 40px}
section{display:grid;grid-row:span 3;grid-template:subgrid/minmax(0,1fr);break-inside:avoid}
section>h2{margin-top:30px}
section>.note{margin-bottom:10px}
.wide{grid-column:1/-1}
.drawing{display:block;overflow:visible}
.network{display:block;width:100%;max-width:420px;margin:auto}
.legend{display:flex;flex-wrap:wrap;gap:2px 16px;margin:6px 0 0;padding:0;list-style:none;font-size:13px}
.swatch{margin-right:6px;vertical-align:-1px}
.scroll{overflow-x:auto}
table{width:100%;border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums;white-space:nowrap}
th,td{padding:4px 16px 4px 0;border-bottom:1px solid var(--grid);text-align:left}
th{font-size:13px;font-weight:400;color:var(--muted)}
.right{text-align:right}
.scroll+.note{margin-top:8px}
@media (max-width:680px){.findings{grid-template-columns:1fr 1fr}table{font-size:13px}th,td{padding-right:8px}
th,td:last-child{white-space:normal;overflow-wrap:normal}td:first-child{min-width:6.5em;white-space:normal}}`;

export function page(title: string, body: Content): string {
  return html`<!doctype html>
    <html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width,initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
    <link rel="icon" href="data:,">
    <title>${title} · Sumkeep</title>
    <style>${new Markup(colorStyle() + STYLE)}</style></head>
    <body><main><h1>Sumkeep · ${title}</h1>${body}</main></body></html>\n`.source;
}

/** A cell of the `panels` grid; a wide one takes a whole row. */
export function panel(heading: string, note: string, body: Content, wide = false): Markup {
  return html`<section${wide && html` class="wide"`}><h2>${heading}</h2><p class="note">${note}</p><div>${body}</div></section>`;
}

export function notice(color: "bad" | "warn", label: string, text: string): Markup {
  return html`<p class="notice ${color}"><b>${label}:</b> <span>${text}</span></p>`;
}

/** A page that opens with a verdict, and then says what went wrong. */
export function verdictPage(title: string, verdict: Verdict, notes: Notes, body: Content): string {
  return page(
    shortened(title, 200),
    html`<p class="verdict"><b class="${verdict.good ? "good" : "bad"}">${verdict.headline}</b> <span>${verdict.detail}</span></p>
      ${notes.failures.map((failure) => notice("bad", "Failure", failure))}
      ${notes.warnings.map((warning) => notice("warn", "Warning", warning))}
      ${body}`,
  );
}

export function findingList(findings: Finding[]): Markup {
  const item = ({ label, value, note, bad }: Finding): Markup =>
    html`<div><dt>${label}</dt><dd class="value${bad && " bad"}">${value}</dd><dd class="note">${note}</dd></div>`;
  return html`<dl class="findings">${findings.map(item)}</dl>`;
}

/** Scrolls sideways where it is wider than the screen. `rest` stands for the rows left out. */
export function table({ header, rows, rest }: Cells<Content>, isRight: (column: number) => boolean): Markup {
  const side = (column: number): Content => isRight(column) && html` class="right"`;
  const row = (cells: Content[]): Markup =>
    html`<tr>${cells.map((cell, i) => html`<td${side(i)}>${cell}</td>`)}</tr>`;
  return html`<div class="scroll" tabindex="0"><table>
    <thead><tr>${header.map((name, i) => html`<th scope="col"${side(i)}>${name}</th>`)}</tr></thead>
    <tbody>${rows.map(row)}</tbody></table></div>${rest && html`<p class="note">… ${rest}</p>`}`;
}
