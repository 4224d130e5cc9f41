/** `sumkeep upgrade`. */
import type { Command } from "commander";
import { refuseSameFile } from "./files/same-file.ts";
import { writeWhole } from "./files/write-file.ts";
import { type FileFlags, fileCommand, overridesOf } from "./options.ts";
import { printJson } from "./output.ts";

async function upgradeFile(file: string, flags: FileFlags & { out: string; json?: boolean }): Promise<void> {
  const { out } = flags;
  // The old file is still needed to run, audit or stop the old fleet.
  refuseSameFile([file, flags.events, out]);
  const { upgrade } = await import("../scenario/upgrade/upgrade.ts");
  const { text, from, changes, warnings } = await upgrade(file, out, overridesOf(flags));
  writeWhole(out, text);
  if (flags.json) return printJson({ file: out, from, version: 2, changes, warnings });
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  const headline =
    from === 2 ? `${file} is version 2 already. Wrote it to ${out}.` : `Wrote ${out} as version 2.`;
  const lines = [headline, ...changes.map((change) => `- ${change}`)];
  // Where the scenario itself goes to stdout, nothing else may.
  (out === "/dev/stdout" ? console.error : console.log)(lines.join("\n"));
}

export function addUpgradeCommand(program: Command): void {
  fileCommand(
    program,
    "upgrade",
    "Write any file as a version 2 scenario, and say what changes.",
    "examples/chargers.csv --total 50 --out chargers.yaml",
  )
    .requiredOption("--out <file>", "where it goes: a name that ends in .yaml or .json")
    .option("--json", "print what changes as JSON")
    .action(upgradeFile);
}
