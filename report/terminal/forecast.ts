/** What `sumkeep plan` prints for a person. */
import type { Forecast } from "../../grade/forecast.ts";
import { counted, figure, grouped, withUnit } from "../numbers.ts";
import { printable } from "../text.ts";
import { aligned, painter, paragraphs, type TextOptions, warningLines } from "./terminal.ts";

function linkRows({ topology, links, lambda2, lambdaN, step, largestStep, momentum }: Forecast): string[][] {
  if (links === 0) return [["Graph", "no links"]];
  const steps = [...new Set([figure(step, 3), figure(largestStep, 3)])].join(" to ");
  return [
    [
      "Graph",
      `${topology}, ${counted(links, "link")}, λ₂ = ${figure(lambda2, 3)}, λₙ = ${figure(lambdaN, 3)}`,
    ],
    ["Step", `${steps}, ${momentum === 0 ? "no momentum" : `momentum ${figure(momentum, 3)}`}`],
  ];
}

function theoryRows({
  links,
  u,
  v,
  sector,
  paperStep,
  paperRate,
  paperEpsilon,
  safeStep,
}: Forecast): string[][] {
  const bounds = `u = ${figure(u, 3)}, v = ${figure(v, 3)}, h(z)/z from ${figure(sector[0], 3)} to ${figure(sector[1], 3)}`;
  if (links === 0) return [["Bounds", bounds]];
  const claims = [
    paperStep === null ? "no step" : `step up to ${figure(paperStep, 3)}`,
    paperRate === null ? "no rate" : `rate 1 − ${figure(1 - paperRate, 3)} at best`,
    ...(paperEpsilon === null ? [] : [`ε = ${figure(paperEpsilon, 3)}`]),
  ];
  return [
    ["Bounds", safeStep === null ? bounds : `${bounds}, safe step under ${figure(safeStep, 3)}`],
    ["Paper", claims.join(", ")],
  ];
}

/** Ends with a line break. */
export function forecastText(forecast: Forecast & { topic: string }, options: TextOptions): string {
  const paint = painter(options);
  const { epsilon, unit, range } = forecast;
  const rounds = counted(Number(forecast.rounds.toPrecision(2)), "round");
  const accuracy =
    epsilon === null
      ? ". No ε holds: a run gives the gap in cost."
      : `, and an error within ε = ${withUnit(figure(epsilon, 3), unit)}.`;
  const [least, most] = [figure(range[0], 6), figure(range[1], 6)];
  return paragraphs([
    [paint("bold", printable(`Expect about ${rounds}${accuracy}`))],
    aligned([
      ["Fleet", counted(forecast.agents, "agent")],
      [
        "Total",
        `${withUnit(grouped(forecast.total), unit)}, at a resolution of ${grouped(forecast.resolution)}`,
      ],
      [
        "Protocol",
        `${forecast.law} law, ${forecast.map} map, ${forecast.limits === "hard" ? "hard limits" : forecast.limits}`,
      ],
      ...linkRows(forecast),
      ...theoryRows(forecast),
      ["Gradient", `${counted(forecast.bits, "bit")}, q = ${figure(forecast.q)}, from ${least} to ${most}`],
      ["Frame", counted(forecast.frameBytes, "byte")],
      ["Topic", forecast.topic],
    ]),
    warningLines(forecast.warnings, paint),
  ]);
}
