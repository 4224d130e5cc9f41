/** Shrunk runs in which faults meet in ways that the seeded slice is too short to reach. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseScenario } from "../../../scenario/load.ts";
import { SUBJECTS } from "../../../sim/torture/subjects.ts";

const cases = readFileSync(new URL("rare.yaml", import.meta.url), "utf8")
  .split(/^---$/m)
  .map((text) => [text.match(/^# (.*)/m)[1], parse(text)]);

test.each(cases)("%s", (_, written) => {
  // Those that were not shrunk are in a user's form, with defaults left out.
  const scenario =
    typeof written.total === "string" && written.agents[0].cost ? written : parseScenario(written).scenario;
  expect(SUBJECTS[(scenario.version ?? 1) - 1].run(scenario).failures).toEqual([]);
});
