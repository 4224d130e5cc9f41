/** What `sumkeep track` prints for a person. */
import type { Track } from "../../sim/track/track.ts";
import { trackTable, trackVerdict } from "../track-table.ts";
import { painter, paragraphs, type TextOptions, tableLines, verdictLines, warningLines } from "./terminal.ts";

export function trackText(track: Track, options: TextOptions): string {
  const paint = painter(options);
  return paragraphs([
    verdictLines(trackVerdict(track), track.failures, paint),
    tableLines(trackTable(track), paint, () => true),
    warningLines(track.warnings, paint),
  ]);
}
