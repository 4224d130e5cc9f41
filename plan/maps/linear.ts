/** h(z) = z, to within a level. Both laws are then the same. */

import { encodeWhole } from "../../firmware/optimizer/maps/curves.ts";
import type { Curve } from "./curve.ts";
import { uniform } from "./uniform.ts";

export const linear: Curve = {
  encode: encodeWhole,
  decode: uniform.decode,
  sector: () => [1, 1],
  exact: true,
  coding: ({ level }) => ({ at: (z) => z, mapTerms: [], worth: level }),
};
