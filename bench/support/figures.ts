import { figure } from "../../report/numbers.ts";
import { aligned } from "../../report/terminal/terminal.ts";

/** Of this process and its threads. Unlike the clock, it leaves out what other programs take. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function showTable(rows: string[][]): void {
  console.log(aligned(rows, (column) => column > 0).join("\n"));
}

/** The exit code is 1 once any target is missed. */
export function showTarget(target: string, met: boolean): void {
  console.log(`  ${met ? "Met" : "MISSED"}: ${target}`);
  if (!met) process.exitCode = 1;
}

export function percent(part: number): string {
  return `${figure(100 * part, 3)}%`;
}
