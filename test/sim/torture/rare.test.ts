/** Shrunk runs in which faults meet in ways that the seeded slice is too short to reach. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseScenario } from "../../../scenario/load.ts";
import { SUBJECTS } from "../../../sim/torture/subjects.ts";

const cases = readFileSync(new URL("rare.yaml", import.meta.url), "utf8")
  .split(/^---$/m)
  .map((text) => [text.match(/^# (.*)/m)[1], parse(text)]);

test.each(cases)("%s", async (_, written) => {
  // A site without costs is given its stand-ins when it is read.
  const scenario = written.agents[0].cost ? written : (await parseScenario(written)).scenario;
  expect(SUBJECTS[(scenario.version ?? 1) - 1].run(scenario).failures).toEqual([]);
});
