/** As ../recipe.ts, for version 1. */
import type { Wiring } from "../../../firmware/espruino/wiring.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import type { Plan } from "../../../plan/plan.ts";
import { settingsOf } from "../../../plan/v1/agent-settings.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { type BoardSite, clientWiringOf, type Session } from "../client-wiring.ts";
import { deviceWiringOf } from "../device-wiring.ts";
import { numbersOf, type Recipe } from "../recipe.ts";
import { wiringOf } from "../wiring.ts";

export function sessionOf(plan: Plan, index: number, wiring: Wiring): Session {
  return { ...wiring, online: topicsOf(plan).online(index), mostUnsentBytes: 2 * wiring.mostBytes };
}

export function recipeOf(plan: Plan, index: number, site: BoardSite): Recipe {
  const settings = settingsOf(plan, index);
  const wiring = wiringOf(plan, index, site.withUserCode);
  return {
    entry: { parts: partsOf(plan, index), file: "espruino/v1/board.ts", leading: [] },
    features: {
      WITH_MEMBERSHIP: plan.membership !== "fixed",
      IS_KEEPER: index === plan.fleet.keeper,
      WITH_CHANGES: !plan.obstacleToChange,
      WITH_COEFFICIENT: plan.coefficients?.[index] !== undefined,
    },
    values: {
      settings: { ...settings },
      wiring: {
        ...wiring,
        ...clientWiringOf(plan, sessionOf(plan, index, wiring), site),
        ...deviceWiringOf(plan, index),
      },
    },
    load: { links: settings.neighbors.length, numbers: numbersOf(settings) },
  };
}
