/** The sum of the setpoints under the total, over the last few minutes. */
import type { Markup } from "../../../report/html.ts";
import { panel } from "../../../report/pages/page.ts";
import type { Band, Point } from "../../../report/plots/description.ts";
import { plotFigure } from "../../../report/plots/plot.ts";
import { RECENT_MS } from "../../history/recent-sums.ts";
import type { FleetStatus, RecentSum } from "../../status.ts";

const LEAST_SPAN_S = 30;

const secondsOf = ({ ageMs }: RecentSum): number => -ageMs / 1000;

function sheddingBands(recent: RecentSum[]): Band[] {
  const bands: Band[] = [];
  for (const [i, sample] of recent.entries()) {
    if (!sample.shedding) continue;
    const [from, to] = [secondsOf(sample), recent[i + 1] ? secondsOf(recent[i + 1]) : 0];
    if (recent[i - 1]?.shedding) bands[bands.length - 1].to = to;
    else bands.push({ from, to, label: "", kind: "total not yet in force", color: "warn" });
  }
  return bands;
}

export function recentPanel({ recent, unit }: FleetStatus): Markup {
  const points = (field: "total" | "sum"): Point[] =>
    recent.map((sample) => [secondsOf(sample), sample[field] ?? Number.NaN]);
  return panel(
    "Setpoints and total",
    `Up to the last ${RECENT_MS / 60_000} minutes. A gap is a time when the sum was not known.`,
    plotFigure({
      title: "The sum of the setpoints and the total over time",
      x: { label: "seconds from now", include: [-LEAST_SPAN_S, 0] },
      y: { label: unit ?? "", include: [0] },
      series: [
        {
          label: "sum of setpoints",
          points: points("sum"),
          shape: "step-after",
          color: "good",
          widthPx: 2.5,
        },
        { label: "total", points: points("total"), shape: "step-after", color: "ink", dashed: true },
      ],
      bands: sheddingBands(recent),
      heightPx: 120,
    }),
  );
}
