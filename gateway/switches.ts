/** The faults that `up` lets a person cause from the page. */
import { neighborsOf } from "../plan/graph/graph.ts";
import type { Plan } from "../plan/plan.ts";

export interface Switches {
  isPowered(board: number): boolean;
  setPower(board: number, on: boolean): Promise<void>;
  /** Absent where frames pass through someone else's broker. */
  links?: {
    isCut(from: number, to: number): boolean;
    setCut(from: number, to: number, cut: boolean): void;
  };
}

export function powerPath(board: number, on: boolean): string {
  return `/power/${board}/${on ? "on" : "off"}`;
}

export function linkPath(from: number, to: number, cut: boolean): string {
  return `/link/${from}/${to}/${cut ? "cut" : "mend"}`;
}

/** What a POST to this path does, or undefined if it names no board or link. */
export function switchNamed(plan: Plan, switches: Switches, path: string): (() => unknown) | undefined {
  const [, kind, first, second, last] = path.split("/");
  const [from, to] = [Number(first), Number(second)];
  if (!(Number.isInteger(from) && from >= 0 && from < plan.startUnits.length)) return undefined;
  if (kind === "power") {
    const on = second === "on";
    return path === powerPath(from, on) ? () => switches.setPower(from, on) : undefined;
  }
  const { links } = switches;
  const cut = last === "cut";
  const exists = path === linkPath(from, to, cut) && neighborsOf(plan.graph, from).includes(to);
  return links && exists ? () => links.setCut(from, to, cut) : undefined;
}
