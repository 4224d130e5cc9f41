/** Every piece that a scenario can choose. A board's build finds its own here, and leaves out the rest. */

export { exchangeByLink, exchangeByNode } from "./optimizer/laws/exchange.ts";
export { barrier } from "./optimizer/limits/barrier.ts";
export { linearPenalty, powerPenalty, softplusPenalty } from "./optimizer/limits/penalty.ts";
export { decodeAdaptive, encodeAdaptive, encodeAhead } from "./optimizer/maps/adaptive.ts";
export { encodeWhole, logStairs, saturate, signPower, stairs } from "./optimizer/maps/curves.ts";
export { decodeLog, decodeSign, encodeLog, encodeSign } from "./optimizer/maps/short-codes.ts";
export { decodeUniform, encodeUniform } from "./optimizer/maps/uniform.ts";
export { exchange } from "./optimizer/optimizer.ts";
export { proximalLimit } from "./optimizer/proximal/limit.ts";
export { encodeNearest, encodeSwaying, proximalExchange } from "./optimizer/proximal/link.ts";
export { proximalLog } from "./optimizer/proximal/log.ts";
export { proximalPiecewise } from "./optimizer/proximal/piecewise.ts";
export { proximalPolynomial } from "./optimizer/proximal/polynomial.ts";
export { proximalQuadratic } from "./optimizer/proximal/quadratic.ts";
export { logGradient } from "./optimizer/v1/costs/log.ts";
export { piecewiseGradient } from "./optimizer/v1/costs/piecewise.ts";
export { polynomialGradient } from "./optimizer/v1/costs/polynomial.ts";
export { quadraticGradient } from "./optimizer/v1/costs/quadratic.ts";
export { hardLimit } from "./optimizer/v1/hard-limit.ts";
export { keep } from "./v1/ledger/keeper.ts";
