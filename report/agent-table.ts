/** Who gets what, as cells of text. */
import type { AgentResult, Result } from "../grade/result.ts";
import { restingAt, usageShown } from "./findings.ts";
import { columnDecimals, counted, duration, figure, fixed } from "./numbers.ts";
import { type Cells, shortened } from "./text.ts";

export interface AgentTableOptions {
  mostRows: number;
  idColumns: number;
  /** Whether to show each agent's min and max. */
  limits: boolean;
}

type Field = "setpoint" | "share" | "optimum" | "min" | "max";

/** Why the agent has no more than its min, or else the limit at which it rests. */
function stateOf(result: Result, agent: number): string {
  const at = restingAt(result, agent);
  return result.agents[agent].why ?? (at ? `at ${at}` : "");
}

function restOf(result: Result, shown: number): string | undefined {
  const { agents } = result;
  if (agents.length <= shown) return undefined;
  const counts = new Map<string, number>();
  for (let i = shown; i < agents.length; i++) {
    const state = stateOf(result, i);
    if (state) counts.set(state, (counts.get(state) ?? 0) + 1);
  }
  const parts = [...counts.keys()].sort().map((state) => `${figure(counts.get(state) ?? 0)} ${state}`);
  return `and ${counted(agents.length - shown, "more agent")}${parts.length ? ` (${parts.join(", ")})` : ""}`;
}

/** The columns are the id, then the figures, then the agent's state. */
export function agentTable(result: Result, { mostRows, idColumns, limits }: AgentTableOptions): Cells {
  const { agents, soft, site } = result;
  // A line that stands for one agent saves nothing.
  const shown = agents.length <= mostRows + 1 ? agents : agents.slice(0, mostRows);
  const decimals = columnDecimals(shown.flatMap((agent) => [agent.setpoint, agent.share]));
  const limitDecimals = columnDecimals(shown.flatMap(({ min, max }) => [min ?? "0", max ?? "0"]));
  const cell = (agent: AgentResult, field: Field): string => {
    const value = agent[field];
    const isLimit = field === "min" || field === "max";
    return value === undefined ? "" : fixed(value, Math.max(decimals, isLimit ? limitDecimals : 0));
  };
  const fields: Field[] = ["setpoint"];
  if (!site && shown.some((agent) => cell(agent, "share") !== cell(agent, "setpoint"))) fields.push("share");
  if (!site || result.error) fields.push("optimum");
  const bounds = (["min", "max"] as const).filter(
    (limit) => limits && shown.some((agent) => agent[limit] !== undefined),
  );
  const usage = usageShown(result);
  const meanDecimals = columnDecimals(
    usage?.means.slice(0, shown.length).map((mean) => mean.toPrecision(3)) ?? [],
  );
  const names = usage ? ["mean", "on for", "at the end", ...fields.slice(1)] : fields;
  return {
    header: ["agent", ...names, ...(soft ? [`with ${soft.type}`] : []), ...bounds, ""],
    rows: shown.map((agent, i) => [
      shortened(agent.id, idColumns),
      ...(usage ? [fixed(usage.means[i], meanDecimals), usage.onMs[i] ? duration(usage.onMs[i]) : ""] : []),
      ...fields.map((field) => cell(agent, field)),
      ...(soft ? [fixed(soft.optimum[i], decimals)] : []),
      ...bounds.map((field) => cell(agent, field)),
      stateOf(result, i),
    ]),
    rest: restOf(result, shown.length),
  };
}
