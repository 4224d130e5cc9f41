import type { GradientMap, Scenario } from "../../scenario/scenario.ts";
import { adaptive } from "./adaptive.ts";
import type { Curve, CurveSetting } from "./curve.ts";
import type { MapKind } from "./kind.ts";
import { linear } from "./linear.ts";
import { logCurve } from "./log.ts";
import { saturationCurve } from "./saturation.ts";
import { signPowerCurve } from "./sign-power.ts";
import { singleBitCurve } from "./single-bit.ts";
import { stairsCurve } from "./stairs.ts";
import { uniform } from "./uniform.ts";

type MapName = GradientMap["type"];

/** The map that a plan uses: the scenario's, or the planner's own choice. */
export function mapNameOf(plan: { scenario: Scenario; proximal?: { map: MapName } }): MapName {
  return plan.proximal?.map ?? plan.scenario.protocol?.map?.type ?? "uniform";
}

/** How uniform levels travel. */
export function mapKindNamed(name: MapName): MapKind {
  return name === "adaptive" ? adaptive : uniform;
}

export function mapKindOf(scenario: Scenario): MapKind {
  return mapKindNamed(mapNameOf({ scenario }));
}

/** Whether h rounds to even stairs, as the paper's uniform quantizer does. The adaptive map is that, sent shorter. */
export function hasEvenStairs({ protocol }: Scenario): boolean {
  const type = protocol?.map?.type ?? "uniform";
  return type === "uniform" || type === "adaptive";
}

type Maker<T> = (map: Extract<GradientMap, { type: T }>, setting: CurveSetting) => Curve | undefined;

const curves: { [T in GradientMap["type"]]: Maker<T> } = {
  // With one level to a stair, the two laws are the same.
  uniform: ({ q }, setting) =>
    setting.law === "node" && q !== undefined ? stairsCurve(q, setting) : undefined,
  adaptive: () => undefined,
  linear: () => undefined,
  log: ({ q }, setting) => logCurve(q, setting),
  saturation: ({ level }, setting) => saturationCurve(level, setting),
  "sign-power": ({ mu1, mu2 }, setting) => signPowerCurve(mu1, mu2, setting),
  "single-bit": (_map, setting) => singleBitCurve(setting),
};

/** Undefined where the plain link law on uniform levels does the job. */
export function curveOf({ protocol = {} }: Scenario, setting: CurveSetting): Curve | undefined {
  const { map = { type: "uniform" }, limits } = protocol;
  const curve = (curves[map.type] as Maker<GradientMap["type"]>)(map, setting);
  return curve ?? (limits?.type === "barrier" || setting.graph.schedule ? linear : undefined);
}
