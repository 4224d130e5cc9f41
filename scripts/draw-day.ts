/**
 * Draws the README's picture from a day of stays at 32 A chargers, as a table of arrival, departure and agent:
 *
 *     npx tsx scripts/draw-day.ts ../shared/data/days/garage.csv > docs/day.svg
 */
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { makePlan } from "../plan/make-plan.ts";
import { plotSvg } from "../report/plots/plot.ts";
import { stackPlot } from "../report/plots/stack-plot.ts";
import { loadScenario } from "../scenario/load.ts";
import { Recorder } from "../sim/history.ts";
import { simulate } from "../sim/run.ts";

const [path] = process.argv.slice(2);
const stays: { agent: string }[] = parse(readFileSync(path), { columns: true });
const ids = [...new Set(stays.map(({ agent }) => agent))];
const agents = ids.map((id) => ({ id, max: 32, minOn: 6, step: 1, followMs: 5000 }));
const loaded = await loadScenario({ version: 2, unit: "A", total: 200, agents }, { events: path });
const plan = makePlan(loaded);
const recorder = new Recorder(ids.length);
const result = simulate(plan, { recorder });
const plot = stackPlot(result, recorder.history, loaded.clock);
if (!plot || result.failures.length > 0) throw new Error(`The day failed: ${result.failures.join(" ")}`);

process.stdout.write(plotSvg({ ...plot, heightPx: 240 }));
