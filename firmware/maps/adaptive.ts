import { clamp } from "../integer.ts";
import { CODER, DECODER, SYMBOL } from "../layout.ts";
import type { Optimizer } from "../optimizer.ts";
import { encodeUniform } from "./uniform.ts";

/** Moves a coder by one code: 0 stays, 1 turns back, 2 goes on, 3 goes on twice as far. */
function follow(cells: Float64Array, at: number, top: number, code: number): number {
  const stride = cells[at + 1] || Math.ceil(top / 4);
  const half = stride < 0 ? Math.floor(stride / 2) : Math.ceil(stride / 2);
  const next = clamp(code === 0 ? half : code === 1 ? -half : code === 2 ? stride : 2 * stride, -top, top);
  cells[at + 1] = next;
  if (code) cells[at] = clamp(cells[at] + next, -top, top);
  return cells[at];
}

/** Sends the uniform map's symbol as a change from the last, in strides that both ends adapt alike. */
export function encodeAdaptive(optimizer: Optimizer, at: number, gradient: number): number {
  const row = optimizer.agentRows;
  const top = optimizer.tuning.top;
  if (optimizer.round === 0) {
    row[at + CODER] = 0;
    row[at + CODER + 1] = 0;
  }
  const wanted = encodeUniform(optimizer, at, gradient) - top;
  const sent = row[at + CODER];
  const stride = row[at + CODER + 1];
  let best = 0;
  let least = Infinity;
  for (let code = 0; code < 4; code++) {
    const miss = Math.abs(follow(row, at + CODER, top, code) - wanted);
    if (miss < least) {
      least = miss;
      best = code;
    }
    row[at + CODER] = sent;
    row[at + CODER + 1] = stride;
  }
  row[at + SYMBOL] = follow(row, at + CODER, top, best);
  if (least > 0) optimizer.moving = true;
  return best;
}

export function decodeAdaptive(optimizer: Optimizer, linkAt: number, code: number): number {
  return follow(optimizer.linkRows, linkAt + DECODER, optimizer.tuning.top, code);
}
