/** What `sumkeep plan` prints for several resources. */
import type { ForecastPerResource, ResourcesForecast } from "../../grade/resources/forecast.ts";
import { counted, figure, grouped, withUnit } from "../numbers.ts";
import { shortened } from "../text.ts";
import { aligned, painter, paragraphs, type TextOptions, warningLines } from "./terminal.ts";

function rowOf({
  id,
  total,
  unit,
  resolution,
  q,
  bits,
  frameBytes,
  step,
  largestStep,
}: ForecastPerResource): string[] {
  return [
    shortened(id, 32),
    withUnit(grouped(total), unit),
    grouped(resolution),
    figure(q),
    `${bits} in ${counted(frameBytes, "byte")}`,
    [...new Set([figure(step, 3), figure(largestStep, 3)])].join(" to "),
  ];
}

/** Ends with a line break. */
export function resourcesForecastText(
  forecast: ResourcesForecast & { topic: string },
  options: TextOptions,
): string {
  const paint = painter(options);
  const { topology, links, lambda2, lambdaN, resources } = forecast;
  const rounds = counted(Number(forecast.rounds.toPrecision(1)), "round");
  const [heading, ...rows] = aligned([
    ["resource", "total", "resolution", "q", "bits", "step"],
    ...resources.map(rowOf),
  ]);
  const spectrum = `λ₂ = ${figure(lambda2, 3)}, λₙ = ${figure(lambdaN, 3)}`;
  return paragraphs([
    [paint("bold", `Expect roughly ${rounds}. No ε holds: the aim is a cost within 0.01% of the optimum.`)],
    aligned([
      ["Fleet", `${counted(forecast.agents, "agent")}, ${counted(resources.length, "resource")}`],
      ["Graph", `${topology}, ${counted(links, "link")}, ${spectrum}`],
      ["Topic", forecast.topic],
    ]),
    [paint("dim", heading), ...rows],
    warningLines(forecast.warnings, paint),
  ]);
}
