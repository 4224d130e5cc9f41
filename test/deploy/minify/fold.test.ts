import { expect, test } from "vitest";
import { foldObjects } from "../../../deploy/minify/fold.ts";

test("a known object's field becomes its value, under any of the object's names", () => {
  const folded = foldObjects("var shape = agent.settings; print(shape.tags);", { settings: { tags: "8" } });
  expect(folded).toContain("print(8)");
});

test.each(["var shape = [1, 2].join(); print(shape);", "function next(port) { return port + 1; }"])(
  "another value under such a name is refused, since it would become 0: %s",
  (script) => {
    expect(() => foldObjects(script, {})).toThrow(/^The build keeps a name for the (settings|port): /);
  },
);
