import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { simulate } from "../../sim/run.ts";
import { root, scratchFolder, sumkeep } from "../support/cli.ts";
import { planOf } from "../support/fleets/fleets.ts";
import { testPage } from "../support/page.ts";

const textOf = (path) => readFileSync(join(root, path), "utf8");
const manual = readdirSync(join(root, "docs")).flatMap((name) =>
  name.endsWith(".md") ? `docs/${name}` : [],
);

testPage("README.md");

test("the README's first command runs its example, once installed", () => {
  const [, line, report] = textOf("README.md").match(/^npm ci && npx sumkeep (run .*) --report (\S+)$/m);
  const path = join(scratchFolder(), report);
  expect(sumkeep([...line.split(" "), "--report", path]).status).toBe(0);
  expect(readFileSync(path, "utf8")).toContain("stacked under the total");
});

test("the README lists every page of the manual", () => {
  expect(manual.filter((path) => !textOf("README.md").includes(`](${path})`))).toEqual([]);
});

test.each(["README.md", ...manual])("every link in %s leads somewhere", (path) => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...textOf(path).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(path), file) : path;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(textOf(target)).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the scenario reference's example runs", () => {
  const scenario = parse(textOf("docs/scenario.md").match(/```yaml\n([\s\S]*?)```/)[1]);
  expect(simulate(planOf(scenario))).toMatchObject({ total: "500", failures: [], warnings: [] });
});
