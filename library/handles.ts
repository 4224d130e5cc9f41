/** What stands behind the objects that the library hands out, where no caller can reach or change it. */

import type { SolvedPlan } from "../grade/resources/solvable-plan.ts";
import type { Plan as FullPlan } from "../plan/plan.ts";
import { InputError } from "../scenario/input-error.ts";
import type { LoadedScenario } from "../scenario/scenario.ts";
import type { LoadedResourcesScenario } from "../scenario/schema/resources.ts";
import type { Plan, ResourcesPlan, ResourcesScenario, Scenario } from "./types.ts";

class Handles<Handle extends object, Inside> {
  private readonly insides = new WeakMap<Handle, Inside>();

  constructor(private readonly maker: string) {}

  wrap<Kind extends Handle>(shown: Omit<Kind, symbol>, inside: Inside): Kind {
    for (const value of Object.values(shown)) Object.freeze(value);
    this.insides.set(Object.freeze(shown) as Kind, inside);
    return shown as Kind;
  }

  open(handle: Handle, caller: string): Inside {
    const inside = this.insides.get(handle);
    if (!inside) throw new InputError(`${caller} takes the very object that \`${this.maker}\` gave.`);
    return inside;
  }
}

export const scenarios = new Handles<Scenario | ResourcesScenario, LoadedScenario | LoadedResourcesScenario>(
  "await load(…)",
);
export const plans = new Handles<Plan | ResourcesPlan, FullPlan | SolvedPlan>("plan(…)");
