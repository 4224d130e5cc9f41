/** What `sumkeep plan` prints for a person. Each text ends with a line break. */

import type { ExpectedAmounts } from "../../grade/expected-amounts.ts";
import type { Forecast } from "../../grade/forecast.ts";
import type { ForecastPerResource, ResourcesForecast } from "../../grade/resources/forecast.ts";
import { columnDecimals, counted, duration, figure, fixed, grouped, withUnit } from "../numbers.ts";
import { printable, shortened } from "../text.ts";
import { aligned, painter, paragraphs, type TextOptions, tableLines, warningLines } from "./terminal.ts";

type GraphFigures = Pick<Forecast, "topology" | "links" | "lambda2" | "lambdaN">;

function graphRow({ topology, links, lambda2, lambdaN }: GraphFigures): string[] {
  const spectrum = `λ₂ = ${figure(lambda2, 3)}, λₙ = ${figure(lambdaN, 3)}`;
  return ["Graph", `${topology}, ${counted(links, "link")}, ${spectrum}`];
}

function stepsOf({ step, largestStep }: Pick<Forecast, "step" | "largestStep">): string {
  return [...new Set([figure(step, 3), figure(largestStep, 3)])].join(" to ");
}

function linkRows(forecast: Forecast): string[][] {
  if (forecast.links === 0) return [["Graph", "no links"]];
  const momentum = forecast.momentum === 0 ? "no momentum" : `momentum ${figure(forecast.momentum, 3)}`;
  return [graphRow(forecast), ["Step", `${stepsOf(forecast)}, ${momentum}`]];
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

function fleetRows({ agents, total, unit, resolution }: Forecast): string[][] {
  return [
    ["Fleet", counted(agents, "agent")],
    ["Total", `${withUnit(grouped(total), unit)}, at a resolution of ${grouped(resolution)}`],
  ];
}

function siteRows({ sharedBy, priorities, rotateMs }: NonNullable<Forecast["site"]>): string[][] {
  return [
    ["Shared", priorities > 1 ? `by ${priorities} priorities, then by ${sharedBy}` : `by ${sharedBy}`],
    ["Turns", rotateMs > 0 ? `of ${duration(rotateMs)}, among equals that cannot all be on` : "none"],
  ];
}

/** Who will get what. It goes ahead of the forecast. */
export function expectedAmountsText(
  { agents, events }: ExpectedAmounts,
  fleet: Forecast,
  options: TextOptions,
): string {
  const paint = painter(options);
  const decimals = columnDecimals(agents.flatMap(({ amount }) => amount ?? []));
  const limits = (["min", "max"] as const).filter((limit) => agents.some((agent) => agent[limit]));
  const rows = agents.map((agent) => [
    shortened(agent.id, 32),
    fixed(agent.amount, decimals),
    ...limits.map((limit) => grouped(agent[limit] ?? "")),
  ]);
  const left = fleet.agents - agents.length;
  const rest = left > 0 ? `and ${counted(left, "more agent")}; run --json lists all` : undefined;
  const total = withUnit(grouped(fleet.total), fleet.unit);
  const headline = `${counted(fleet.agents, "agent")} can keep within ${fleet.unit ? "" : "a total of "}${total}.`;
  const when = events > 0 ? `Ahead of ${counted(events, "event")}, they` : "They";
  return paragraphs([
    [`${paint("good", printable(headline))} ${when} aim for:`],
    tableLines({ header: ["agent", "gets", ...limits], rows, rest }, paint, (column) => column > 0),
  ]);
}

export function forecastText(forecast: Forecast & { topic: string }, options: TextOptions): string {
  const paint = painter(options);
  if (forecast.site) {
    const graph = ["Graph", `${forecast.topology}, ${counted(forecast.links, "link")}`];
    return paragraphs([
      [paint("bold", "This is a site: its boards exchange offers, and need no rounds.")],
      aligned([...fleetRows(forecast), ...siteRows(forecast.site), graph, ["Topic", forecast.topic]]),
      warningLines(forecast.warnings, paint),
    ]);
  }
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
      ...fleetRows(forecast),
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

function resourceRow(resource: ForecastPerResource): string[] {
  return [
    shortened(resource.id, 32),
    withUnit(grouped(resource.total), resource.unit),
    grouped(resource.resolution),
    figure(resource.q),
    `${resource.bits} in ${counted(resource.frameBytes, "byte")}`,
    stepsOf(resource),
  ];
}

export function resourcesForecastText(
  forecast: ResourcesForecast & { topic: string },
  options: TextOptions,
): string {
  const paint = painter(options);
  const rounds = counted(Number(forecast.rounds.toPrecision(1)), "round");
  const header = ["resource", "total", "resolution", "q", "bits", "step"];
  return paragraphs([
    [paint("bold", `Expect roughly ${rounds}. No ε holds: the aim is a cost within 0.01% of the optimum.`)],
    aligned([
      ["Fleet", `${counted(forecast.agents, "agent")}, ${counted(forecast.resources.length, "resource")}`],
      graphRow(forecast),
      ["Topic", forecast.topic],
    ]),
    tableLines({ header, rows: forecast.resources.map(resourceRow) }, paint),
    warningLines(forecast.warnings, paint),
  ]);
}
