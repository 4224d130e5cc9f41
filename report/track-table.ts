/** What a track comes to, in the words that the terminal and the page share. */

import type { TableClock } from "../scenario/scenario.ts";
import type { Track, Tracking } from "../sim/track/track.ts";
import type { Verdict } from "./findings.ts";
import { counted, duration, figure, grouped, withUnit } from "./numbers.ts";
import { spanTexts } from "./table-clock.ts";
import type { Cells } from "./text.ts";

export const FIXED = "fixed split";

export const TRACK_NOTE =
  "The error is ‖setpoints − optimum‖₂: its mean over all the time, and its worst just before a change. " +
  `Time and bits, per link and direction, are for one change. The ${FIXED} holds the optimum's mean.`;

export function trackVerdict({ agents, total, unit, timesMs, failures }: Track, clock?: TableClock): Verdict {
  const endMs = timesMs[timesMs.length - 1];
  const span = clock ? `, from ${spanTexts(clock, endMs).join(" to ")}` : "";
  const changes = `${counted(timesMs.length - 1, "change")} in ${duration(endMs)}${span}`;
  return {
    good: failures.length === 0,
    headline: failures.length === 0 ? "Safe at every budget." : "Failed.",
    detail: `${counted(agents, "agent")} split ${withUnit(grouped(total), unit)} through ${changes}.`,
  };
}

export function trackTable({ budgets, fixed }: Track): Cells {
  const cells = ({ meanError, worstError, costGap }: Tracking): string[] => [
    figure(meanError, 3),
    figure(worstError, 3),
    costGap === null ? "" : `${figure(100 * costGap, 2)}%`,
  ];
  return {
    header: ["a frame", "mean error", "worst at rest", "extra cost", "follows in", "bits spent"],
    rows: [
      ...budgets.map((budget) => [
        budget.name,
        ...cells(budget),
        duration(budget.lagMs),
        figure(budget.bitsPerChange, 3),
      ]),
      [FIXED, ...cells(fixed), "", "0"],
    ],
  };
}
