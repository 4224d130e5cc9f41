/** What follows from a scenario before any setting is chosen. */

import type { LoadedScenario } from "../scenario/scenario.ts";
import { checkModes } from "./compatibility.ts";
import { withCustomCosts } from "./costs/custom-files.ts";
import { type Operations, operationsOf } from "./events.ts";
import { type Graph, graphOf } from "./graph/graph.ts";
import { spectrumOf } from "./graph/spectrum.ts";
import type { Spectrum } from "./graph/topologies.ts";
import { withCoefficients } from "./problem/coefficients.ts";
import { withDevices } from "./problem/devices.ts";
import { insideOf } from "./problem/interior-start.ts";
import { type Problem, problemOf } from "./problem/problem.ts";
import { type Ranges, rangesOf } from "./problem/ranges.ts";
import { withRoundingMended } from "./problem/rounding.ts";
import { spreadTotal } from "./problem/start.ts";

export interface Groundwork {
  /** As it was read; and in shares, with each min where its device can follow it. */
  given: LoadedScenario;
  loaded: LoadedScenario;
  /** With its limits as they were typed, the missing ones infinite. */
  stated: Problem;
  graph: Graph;
  spectrum: Spectrum;
  operations: Operations;
  start: Float64Array;
  /** Under hard limits. */
  ranges: Ranges;
}

export function groundworkOf(given: LoadedScenario): Groundwork {
  const loaded = withCustomCosts(withDevices(withCoefficients(withRoundingMended(given))));
  const stated = problemOf(loaded);
  const graph = graphOf(loaded);
  checkModes(loaded, graph);
  const operations = operationsOf(loaded, graph);
  const spectrum = spectrumOf(graph);
  const start = spreadTotal(insideOf(stated, loaded), loaded.scenario.agents);
  const ranges = rangesOf(stated, start, loaded, operations);
  return { given, loaded, stated, graph, spectrum, operations, start, ranges };
}
