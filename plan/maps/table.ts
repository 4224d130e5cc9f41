import type { GradientMap, Scenario } from "../scenario.ts";
import { adaptive } from "./adaptive.ts";
import type { MapKind } from "./kind.ts";
import { uniform } from "./uniform.ts";

const kinds: Record<GradientMap["type"], MapKind> = { uniform, adaptive };

export function mapKindOf(scenario: Scenario): MapKind {
  return kinds[scenario.protocol?.map?.type ?? "uniform"];
}
