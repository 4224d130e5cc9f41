/** Every piece that a scenario can choose. A board's build finds its own here, and leaves out the rest. */

export { logGradient } from "./optimizer/costs/log.ts";
export { piecewiseGradient } from "./optimizer/costs/piecewise.ts";
export { polynomialGradient } from "./optimizer/costs/polynomial.ts";
export { quadraticGradient } from "./optimizer/costs/quadratic.ts";
export { exchangeByLink, exchangeByNode } from "./optimizer/laws/exchange.ts";
export { barrier } from "./optimizer/limits/barrier.ts";
export { hardLimit } from "./optimizer/limits/hard.ts";
export { linearPenalty, powerPenalty, softplusPenalty } from "./optimizer/limits/penalty.ts";
export { decodeAdaptive, encodeAdaptive } from "./optimizer/maps/adaptive.ts";
export { encodeWhole, logStairs, saturate, signPower, stairs } from "./optimizer/maps/curves.ts";
export { decodeLog, decodeSign, encodeLog, encodeSign } from "./optimizer/maps/short-codes.ts";
export { decodeUniform, encodeUniform } from "./optimizer/maps/uniform.ts";
export { exchange } from "./optimizer/optimizer.ts";
export { proximalLimit } from "./optimizer/proximal/limit.ts";
export { proximalLog } from "./optimizer/proximal/log.ts";
export { proximalPiecewise } from "./optimizer/proximal/piecewise.ts";
export { proximalPolynomial } from "./optimizer/proximal/polynomial.ts";
export { proximalQuadratic } from "./optimizer/proximal/quadratic.ts";
export { keep } from "./v1/ledger/keeper.ts";
