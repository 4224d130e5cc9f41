import { join } from "node:path";
import { expect, test } from "vitest";
import { makePlan } from "../../plan/plan.ts";
import { loadScenario } from "../../plan/read/load.ts";
import { root } from "../support/cli.ts";

// Records and topics carry these ids. If one changes, a fleet that was built from the same file is lost.
test.each([
  ["cpu.json", 921169339],
  ["chargers.yaml", 850831739],
  ["dispatch.json", 205541320],
  ["outage.yaml", 539601031],
  ["paper/cpu.yaml", 980999404],
  ["paper/quartic.yaml", 195460574],
])("examples/%s keeps its plan", async (name, planId) => {
  expect(makePlan(await loadScenario(join(root, "examples", name), {})).fleet.planId).toBe(planId);
});
