import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { noticeOfState } from "../../../cli/live/stored-state.ts";
import { makePlan } from "../../../plan/make-plan.ts";
import { loadScenario } from "../../../scenario/load.ts";
import { fixture } from "../../release/builds.ts";
import { scratchFolder } from "../../support/cli.ts";

const planOf = async (overrides) => makePlan(await loadScenario(fixture("version-2/site.yaml"), overrides));

test("up tells of a total that set has left in its state, and of records that it cannot use", async (context) => {
  const state = scratchFolder(context);
  expect(noticeOfState(await planOf({}), state)).toBeUndefined();
  cpSync(fixture("version-2/record"), join(state, "van/record1"));
  expect(noticeOfState(await planOf({}), state)).toMatch(/^the total is 20, .* not the planned 25\.$/);
  const metered = await planOf({});
  metered.scenario.meter = { topic: "mains" };
  expect(noticeOfState(metered, state)).toMatch(/^the total is at most 20,/);
  expect(noticeOfState({ ...metered, totalUnits: 0 }, state)).toBeUndefined();
  expect(noticeOfState(await planOf({ total: "24" }), state)).toContain("starts afresh");
});
