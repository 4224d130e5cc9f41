/** What goes into one board's program, before it is bundled and shrunk. */
import type { LawTuning } from "../../firmware/optimizer/laws/tuning.ts";
import type { Settings } from "../../firmware/v1/settings.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import type { Plan } from "../../plan/plan.ts";
import { settingsOf } from "../../plan/v1/agent-settings.ts";
import type { Several } from "../minify/fold.ts";
import type { Entry } from "./bundle.ts";
import type { Load } from "./fit.ts";
import { type BoardSite, boardWiringOf } from "./wiring.ts";

/** The fields of each object that is known when the program is built. */
export type Values = Record<string, Record<string, unknown>>;

export interface Recipe {
  entry: Entry;
  /** The flags of firmware/v1/features.ts and firmware/espruino/features.ts that follow from the plan. */
  features: Record<string, boolean>;
  values: Values;
  several?: Several;
  load: Load;
}

/** A quadratic cost's, which the other figures in fit.ts allow for. */
const USUAL_COST_TERMS = 4;

export function recipeOf(plan: Plan, index: number, site: BoardSite): Recipe {
  const settings: Settings & Partial<LawTuning> = settingsOf(plan, index);
  const numbers =
    Math.max(0, settings.costTerms.length - USUAL_COST_TERMS) + (settings.gainTable?.length ?? 0);
  return {
    entry: { parts: partsOf(plan, index), file: "espruino/board.ts", name: "startBoard", leading: [] },
    features: {
      WITH_MEMBERSHIP: plan.membership !== "fixed",
      IS_KEEPER: index === plan.fleet.keeper,
      WITH_CHANGES: !plan.obstacleToChange,
      WITH_COEFFICIENT: plan.coefficients?.[index] !== undefined,
    },
    values: { settings: { ...settings }, wiring: { ...boardWiringOf(plan, index, site) } },
    load: { links: settings.neighbors.length, numbers },
  };
}
