import { expect, test } from "vitest";
import { blocksOf, missingLine } from "../support/page-blocks.ts";

const fenced = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n\n`;

test("a page's commands are found, each with its own notes and output", () => {
  const page = [
    fenced("csv", "a,b"),
    fenced("text", "no command's"),
    fenced("sh", "one"),
    "<!-- test: needs curl jq; exit 1 -->\n",
    fenced("sh", "two"),
    fenced("text", "2"),
  ];
  expect(blocksOf(page.join(""))).toEqual([
    { line: 9, language: "sh", script: "one\n", shown: "", notes: {} },
    {
      line: 13,
      language: "sh",
      script: "two\n",
      shown: "2\n",
      notes: { needs: ["curl", "jq"], exit: ["1"] },
    },
  ]);
  expect(() => blocksOf(`<!-- test: skp -->\n${fenced("sh", "x")}`)).toThrow(/"skp"/);
});

test.each([
  ["a 1\nc … (ok)", undefined],
  ["c …\na 1", "a 1"],
  ["b 2", "b 2"],
  ["b 2.0", "b 2.0"],
])("shown lines must be printed whole and in order (%#)", (shown, missing) => {
  expect(missingLine(shown, "a   1\nb 210\nc 3 (ok)\n")).toBe(missing);
});
