/** What `sumkeep track` prints for a person. */

import type { TableClock } from "../../scenario/scenario.ts";
import type { Track } from "../../sim/track/track.ts";
import { withNotesOn } from "../table-clock.ts";
import { trackTable, trackVerdict } from "../track-table.ts";
import { painter, paragraphs, type TextOptions, tableLines, verdictLines, warningLines } from "./terminal.ts";

export function trackText(track: Track, options: TextOptions, clock?: TableClock): string {
  const { failures, warnings } = withNotesOn(clock, track);
  const paint = painter(options);
  return paragraphs([
    verdictLines(trackVerdict(track, clock), failures, paint),
    tableLines(trackTable(track), paint, () => true),
    warningLines(warnings, paint),
  ]);
}
