/** What a result with several resources comes to, in the words that the terminal and the page share. */

import type { ResourcesResult } from "../grade/resources/result.ts";
import type { Result } from "../grade/result.ts";
import { type Finding, findingsOf, type Verdict, verdictOf } from "./findings.ts";
import { columnDecimals, counted, cut, figure, fixed, grouped, withUnit } from "./numbers.ts";
import { type Cells, shortened } from "./text.ts";

const ID_COLUMNS = 32;

/** One resource's part, in the shape that the plots and findings for one total read. The cost is the fleet's. */
export function resourceView(result: ResourcesResult, r: number): Result {
  const agents = result.agents.map(({ id, share, optimalShare }) => ({
    id,
    share: share[r],
    setpoint: share[r],
    optimum: optimalShare[r],
  }));
  return { ...result, ...result.resources[r], agents };
}

export function resourcesVerdictOf(result: ResourcesResult): Verdict {
  const { agents, resources } = result;
  return {
    ...verdictOf(resourceView(result, 0)),
    detail: `${counted(agents.length, "agent")} split ${counted(resources.length, "resource")}.`,
  };
}

export function resourcesFindingsOf(result: ResourcesResult): Finding[] {
  const missed = result.resources.filter(({ maxSumError }) => maxSumError !== "0");
  const sums = missed.length
    ? { value: "not kept", note: `for ${counted(missed.length, "resource")}`, bad: true }
    : { value: "kept exactly", note: "for each resource, after every round" };
  const common = findingsOf(resourceView(result, 0)).filter(({ label }) =>
    ["Cost", "Took", "Bits spent", "Traffic"].includes(label),
  );
  return [{ label: "Sums", ...sums }, ...common];
}

export function resourceCells({ resources, status }: ResourcesResult): Cells {
  return {
    header: ["resource", "total", "setpoints take", "price", "at the optimum"],
    rows: resources.map(({ id, unit, total, setpointSum, price, optimalPrice }) => [
      shortened(id, ID_COLUMNS),
      withUnit(grouped(total), unit),
      withUnit(cut(setpointSum, 7), unit),
      status === "settled" ? figure(price, 5) : "not agreed",
      figure(optimalPrice, 5),
    ]),
  };
}

/** A row for each setpoint, of as many whole agents as fit in `mostRows`. */
export function setpointCells({ agents, resources }: ResourcesResult, mostRows: number): Cells {
  let count = 0;
  const shown = agents.filter(({ setpoint }) => {
    count += setpoint.length;
    return count <= mostRows;
  });
  const decimalsOf = resources.map((_, r) =>
    columnDecimals(shown.flatMap(({ mapped, setpoint }) => (mapped ? [] : setpoint[r]))),
  );
  const rows = shown.flatMap(({ id, mapped, setpoint, optimum }) =>
    setpoint.map((amount, k) => {
      const decimals = mapped ? columnDecimals(setpoint) : decimalsOf[k];
      return [
        k === 0 ? shortened(id, ID_COLUMNS) : "",
        mapped ? `y${k + 1}` : shortened(resources[k].id, ID_COLUMNS),
        fixed(amount, decimals),
        fixed(optimum[k], decimals),
      ];
    }),
  );
  const left = agents.length - shown.length;
  return {
    header: ["agent", "of", "setpoint", "optimum"],
    rows,
    rest: left > 0 ? `and ${counted(left, "more agent")}; --json lists all` : undefined,
  };
}
