/** The release's agent and operator, in a form that the simulator can run. Benchmarks use it too. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plan } from "../../plan/plan.ts";
import { AGENT } from "../../sim/clocked/v1/firmware.ts";
import type { Software } from "../../sim/clocked/v1/fleet-state.ts";
import { releaseFolder } from "./release.ts";

export async function releaseSoftware(): Promise<Software> {
  const files = ["firmware/agent", "firmware/port/min-requests", "plan/changes", "plan/parts", "plan/plan"];
  const modules = await Promise.all(
    files.map((file) => import(pathToFileURL(join(releaseFolder(), "dist", `${file}.js`)).href)),
  );
  const exported = Object.assign({}, ...modules);
  const code = Object.fromEntries(Object.keys(AGENT).map((name) => [name, exported[name]])) as typeof AGENT;
  // The release's parts lay out their rows in their own way, and only its own plan names them.
  const plans = new WeakMap<Plan, unknown>();
  code.partsOf = (plan, index) => {
    if (!plans.has(plan)) {
      const agents = plan.scenario.agents.map((agent) => ({ ...agent, start: undefined }));
      plans.set(
        plan,
        exported.makePlan({ scenario: { ...plan.scenario, agents }, locate: String, warnings: [] }),
      );
    }
    return exported.partsOf(plans.get(plan), index);
  };
  return { agentOf: () => code, nextStep: exported.nextStep };
}
