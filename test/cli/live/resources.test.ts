import { expect, test } from "vitest";
import { scratchFile, sumkeep } from "../../support/cli.ts";
import { twoResources } from "../../support/fleets/resources.ts";

test("up ends on the same result as run, with several resources", () => {
  const file = scratchFile("two.json", twoResources());
  const [live, simulated] = [["up", "--until-settled"], ["run"]].map((args) =>
    sumkeep([...args, file, "--json"]),
  );
  expect(live.status).toBe(0);
  expect(JSON.parse(live.stdout)).toEqual({ ...JSON.parse(simulated.stdout), traffic: expect.any(Object) });
});
