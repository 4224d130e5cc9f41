/** What stands behind the objects that the library hands out, where no caller can reach or change it. */

import type { Plan as FullPlan } from "../plan/plan.ts";
import { InputError } from "../scenario/input-error.ts";
import type { LoadedScenario } from "../scenario/scenario.ts";
import type { Plan, Scenario } from "./types.ts";

class Handles<Handle extends object, Inside> {
  private readonly insides = new WeakMap<Handle, Inside>();

  constructor(private readonly maker: string) {}

  wrap(shown: Omit<Handle, symbol>, inside: Inside): Handle {
    for (const value of Object.values(shown)) Object.freeze(value);
    this.insides.set(Object.freeze(shown) as Handle, inside);
    return shown as Handle;
  }

  open(handle: Handle, caller: string): Inside {
    const inside = this.insides.get(handle);
    if (!inside) throw new InputError(`${caller} takes the very object that \`${this.maker}\` gave.`);
    return inside;
  }
}

export const scenarios = new Handles<Scenario, LoadedScenario>("await load(…)");
export const plans = new Handles<Plan, FullPlan>("plan(…)");
