/**
 * Every order of moves on small fleets: npm run bench -- exhaustive [DEPTH [FAULTS [REST_DEPTH [NAME]]]]
 *
 * DEPTH is for fleets of 2; those of 3 go one move less deep. NAME picks fleets by a part of "version 1: a pair".
 */
import { search } from "../../sim/exhaustive/search.ts";
import { smallFleetsOf } from "../../sim/exhaustive/small-fleets.ts";
import { cpuSeconds, showTable, showTarget } from "../support/figures.ts";

const [depth = 5, faults = 2, restDepth = 2] = process.argv.slice(2, 5).map(Number);
if (![depth, faults, restDepth].every((bound) => Number.isInteger(bound) && bound >= 0)) {
  console.error(
    "DEPTH, FAULTS and REST_DEPTH are whole numbers.\nExample:\n  npm run bench -- exhaustive 4 2 1",
  );
  process.exit(2);
}

const rows = [["", "depth", "plain run", "states", "of one board", "run to rest", "CPU, s"]];
let broken = 0;
for (const version of [1, 2]) {
  for (const fleet of smallFleetsOf(version)) {
    const name = `version ${version}: ${fleet.name}`;
    if (!name.includes(process.argv[5] ?? "")) continue;
    const plan = fleet.plan();
    const less = plan.scenario.agents.length - 2;
    const startSeconds = cpuSeconds();
    const found = search(plan, { depth: depth - less, faults, restDepth: restDepth - less });
    const counts = [depth - less, found.plainStates, found.fleetStates, found.boardStates, found.rested];
    const cells = [...counts, Math.ceil(cpuSeconds() - startSeconds)];
    rows.push([name, ...cells.map((cell) => cell.toLocaleString("en-US"))]);
    if (!found.counterexample) continue;
    broken++;
    console.log(`${name}: ${found.counterexample.join("\n  ")}`);
  }
}
showTable(rows);
showTarget("every search ends with no counterexample", rows.length > 1 && broken === 0);
