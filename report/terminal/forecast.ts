/** What `sumkeep plan` prints for a person. */
import type { Outlook } from "../../grade/forecast.ts";
import { counted, figure, grouped, withUnit } from "../numbers.ts";
import { printable } from "../text.ts";
import { aligned, painter, paragraphs, type TextOptions, warningLines } from "./terminal.ts";

function linkRows({ topology, links, lambda2, lambdaN, step, largestStep, momentum }: Outlook): string[][] {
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
}: Outlook): string[][] {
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
export function outlookText(outlook: Outlook, options: TextOptions): string {
  const paint = painter(options);
  const { epsilon, unit, range } = outlook;
  const rounds = counted(Number(outlook.rounds.toPrecision(2)), "round");
  const accuracy =
    epsilon === null
      ? ". No ε holds: a run gives the gap in cost."
      : `, and an error within ε = ${withUnit(figure(epsilon, 3), unit)}.`;
  const [least, most] = [figure(range[0], 6), figure(range[1], 6)];
  return paragraphs([
    [paint("bold", printable(`Expect about ${rounds}${accuracy}`))],
    aligned([
      ["Fleet", counted(outlook.agents, "agent")],
      [
        "Total",
        `${withUnit(grouped(outlook.total), unit)}, at a resolution of ${grouped(outlook.resolution)}`,
      ],
      [
        "Protocol",
        `${outlook.law} law, ${outlook.map} map, ${outlook.limits === "hard" ? "hard limits" : outlook.limits}`,
      ],
      ...linkRows(outlook),
      ...theoryRows(outlook),
      ["Gradient", `${counted(outlook.bits, "bit")}, q = ${figure(outlook.q)}, from ${least} to ${most}`],
      ["Frame", counted(outlook.frameBytes, "byte")],
      ["Topic", outlook.topic],
    ]),
    warningLines(outlook.warnings, paint),
  ]);
}
