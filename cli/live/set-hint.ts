/** The command that changes the total of the fleet which `up` runs, ready to paste. */
import { type FileFlags, overridesOf } from "../options.ts";

const FLAGS: Record<string, string> = { total: "planned-total", version: "scenario-version" };

function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** It repeats each flag that the plan depends on. */
export function setHint(file: string, flags: FileFlags, brokerUrl: string): string {
  const given = Object.entries(overridesOf(flags)).filter(([, value]) => value !== undefined);
  const words = given.flatMap(([name, value]) => [`--${FLAGS[name] ?? name}`, String(value)]);
  const path = file.startsWith("-") ? `./${file}` : file;
  return `sumkeep set ${[path, ...words, "--broker", brokerUrl].map(shellWord).join(" ")} --total NEW`;
}
