/** As messages.ts, for several resources. A frame's or a report's topic ends in its resource's place. */

import { type Board, receiveBoardFrame } from "../../resources/board.ts";
import type { Bytes } from "../../wire/packing.ts";

export function deliverToBoard(
  board: Board,
  topic: string,
  payload: Bytes,
  retained: boolean | number,
  nowMs: number,
): void {
  // sumkeep/NAME/PLAN/FROM/TO/RESOURCE
  const levels = topic.split("/");
  if (!retained) receiveBoardFrame(board, +levels[5], +levels[3], payload, nowMs);
}
