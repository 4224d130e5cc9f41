import { expect, test } from "vitest";
import { scratchFile, sumkeep } from "../../support/cli.ts";
import { PATIENT } from "../../support/watch.ts";

test("up ends on the same result as run, with several resources", () => {
  const agents = [8, 12, 20].map((wish, id) => ({
    id,
    cost: { type: "quadratic", a: [1, 2], b: [-2 * wish, -40] },
    min: [0, 1],
    max: [20, 9],
  }));
  const resources = [
    { id: "cpu", total: 24 },
    { id: "memory", total: 12 },
  ];
  const file = scratchFile("two.json", { resources, agents, timing: PATIENT });
  const [live, simulated] = [["up", "--until-settled"], ["run"]].map((args) =>
    sumkeep([...args, file, "--json"]),
  );
  expect(live.status).toBe(0);
  expect(JSON.parse(live.stdout)).toEqual({ ...JSON.parse(simulated.stdout), traffic: expect.any(Object) });
});
