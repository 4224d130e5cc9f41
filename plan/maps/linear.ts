/** h(z) = z, to within a level. Both laws are then the same. */
import { type Curve, wholePart } from "./curve.ts";
import { uniform } from "./uniform.ts";

export const linear: Curve = {
  encode: wholePart,
  decode: uniform.decode,
  sector: () => [1, 1],
  exact: true,
  coding: ({ level }) => ({ at: (z) => z, mapTerms: [], worth: level }),
};
