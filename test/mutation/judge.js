/** Fails unless each survivor is listed in harmless.yaml, with the reason, and each that is listed has survived. */
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { VERSION } from "./scope.js";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const { files } = JSON.parse(read(`out/version-${VERSION}.json`));
const harmless = parse(read("harmless.yaml"));

/** Long code is cut short in the middle. */
function brief(code) {
  const text = code.replace(/\s+/g, " ");
  return text.length > 90 ? `${text.slice(0, 50)}…${text.slice(-35)}` : text;
}

function codeAt(source, { start, end }) {
  const lines = source.split("\n").slice(start.line - 1, end.line);
  lines.push(lines.pop().slice(0, end.column - 1));
  return lines.join("\n").slice(start.column - 1);
}

const counts = { mutants: 0, killed: 0, harmless: 0, unexplained: 0 };
for (const [path, { source, mutants }] of Object.entries(files)) {
  const listed = Object.values(harmless[path] ?? {}).flat();
  for (const { status, location, replacement } of mutants.filter(({ status }) => status !== "Ignored")) {
    const change = `${brief(codeAt(source, location))} → ${brief(replacement)}`;
    const isKilled = status === "Killed" || status === "Timeout";
    const outcome = isKilled ? "killed" : listed.includes(change) ? "harmless" : "unexplained";
    counts.mutants++;
    counts[outcome]++;
    if (outcome === "harmless") listed.splice(listed.indexOf(change), 1);
    if (outcome === "unexplained") console.log(`${path}:${location.start.line}: ${change}`);
  }
  for (const change of listed)
    console.log(`${path}: listed as harmless, but no such mutant survives: ${change}`);
  if (listed.length > 0) process.exitCode = 1;
}
console.log(
  `Version ${VERSION}: ${Object.entries(counts)
    .map(([name, count]) => `${count} ${name}`)
    .join(", ")}.`,
);
if (counts.unexplained > 0) process.exitCode = 1;
