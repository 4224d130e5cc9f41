/** Stands in for vitest in the runner's bundle. It only collects the tests. */
import { format } from "node:util";

export { expect } from "real-vitest";

export const tests = [];
const titles = [];

function withEach(define) {
  define.each = (rows) => (title, body) => {
    for (const row of rows) {
      const values = Array.isArray(row) ? row : [row];
      define(format(title, ...values.slice(0, title.split("%").length - 1)), () => body(...values));
    }
  };
  return define;
}

export const test = withEach((title, run) => tests.push({ name: [...titles, title].join(" > "), run }));

export const describe = withEach((title, body) => {
  titles.push(title);
  body();
  titles.pop();
});

export function onTestFinished() {
  throw new Error("A test that needs files or servers is too slow for mutation testing.");
}
