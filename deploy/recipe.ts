/** What goes into one board's program, before it is bundled and shrunk. */
import { neighborsOf } from "../plan/graph.ts";
import { partListOf } from "../plan/parts.ts";
import type { Plan } from "../plan/plan.ts";
import { settingsOf } from "../plan/settings.ts";
import type { Entry } from "./bundle.ts";
import type { Load } from "./fit.ts";
import type { Several } from "./fold.ts";
import { type BoardSite, boardWiringOf } from "./wiring.ts";

/** The fields of each object that is known when the program is built. */
export type Values = Record<string, Record<string, unknown>>;

export interface Recipe {
  entry: Entry;
  /** The flags of firmware/features.ts and firmware/port/features.ts that follow from the plan. */
  features: Record<string, boolean>;
  values: Values;
  several?: Several;
  load: Load;
}

export function recipeOf(plan: Plan, index: number, site: BoardSite): Recipe {
  const settings = settingsOf(plan, index);
  return {
    entry: { parts: partListOf(plan, index), file: "port/board.ts", name: "startBoard", leading: [] },
    features: {
      WITH_MEMBERSHIP: plan.membership !== "fixed",
      IS_KEEPER: index === plan.fleet.keeper,
      WITH_CHANGES: !plan.obstacleToChange,
      WITH_COEFFICIENT: plan.coefficients?.[index] !== undefined,
    },
    values: { settings: { ...settings }, wiring: { ...boardWiringOf(plan, index, site) } },
    load: { links: neighborsOf(plan.graph, index).length, numbers: 0 },
  };
}
