import { expect, test } from "vitest";
import { lossesOf, shapeOf } from "./shapes.ts";

const RELEASED = { rounds: 3, agents: [{ share: "1", optimum: [1] }], warnings: ["Mind this."] };

test.each([
  ["a new key", { added: 1 }, []],
  ["no warning", { warnings: [] }, []],
  ["an unknown optimum", { agents: [{ share: "1", optimum: null }] }, []],
  ["a lost key", { rounds: undefined }, ["$.rounds is missing"]],
  ["a null that is no grade", { rounds: null }, ["$.rounds was number, and is null"]],
  [
    "another type in one item",
    { agents: [...RELEASED.agents, { share: 1 }] },
    ["$.agents[].share was string, and is number|string"],
  ],
])("the guard judges %s", (_, change, losses) => {
  expect(lossesOf(shapeOf(RELEASED), shapeOf({ ...RELEASED, ...change }))).toEqual(losses);
});
