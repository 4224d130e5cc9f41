/** The closing line, from vitest's JSON reports in a folder. A step that broke with no test failing counts as one. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const [folder, brokenSteps] = process.argv.slice(2);
const reports = readdirSync(folder)
  .filter((name) => name.endsWith(".json"))
  .map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
const sum = (count) => reports.reduce((all, report) => all + count(report), 0);

const passed = sum((report) => report.numPassedTests);
const explained = sum((report) => Number(report.numFailedTests > 0));
const failed = sum((report) => report.numFailedTests) + Number(brokenSteps) - explained;
const skipped = sum((report) => report.numPendingTests + report.numTodoTests);
console.log(`${passed} passed, ${failed} failed, ${skipped} skipped`);
