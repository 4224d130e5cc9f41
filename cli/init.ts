/** `sumkeep init`. */
import { lstatSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { InputError } from "../scenario/input-error.ts";
import { writeWhole } from "./files/write-file.ts";
import { STARTER } from "./init-starter.ts";
import { printJson } from "./output.ts";

/** Relative where Sumkeep is installed in the file's own project, so that it holds on another machine too. */
function schemaFrom(file: string): string {
  const root = dirname(createRequire(import.meta.url).resolve("sumkeep/package.json"));
  const schema = join(root, "schema", "scenario.schema.json");
  const steps = relative(dirname(resolve(file)), schema).split(sep);
  const inProject = steps.find((step) => step !== "..") === "node_modules";
  return inProject ? steps.map(encodeURIComponent).join("/") : pathToFileURL(schema).href;
}

function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    // If anything but its absence is the cause, the write says what.
    return false;
  }
}

function init(file: string, flags: { force?: boolean; json?: boolean }): void {
  if (!/\.ya?ml$/i.test(file)) throw new InputError(`${file}: the starter is YAML. End its name in .yaml.`);
  if (exists(file) && !flags.force)
    throw new InputError(`${file} exists already. Name another file, or add --force to replace it.`);
  const schema = schemaFrom(file);
  writeWhole(file, `# yaml-language-server: $schema=${schema}\n${STARTER}`);
  if (flags.json) printJson({ file, schema });
  else console.log(`Wrote ${file}. Simulate it with sumkeep run, or watch it live with sumkeep up.`);
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("Write a commented scenario to start from.")
    .argument("[file]", "where it goes", "sumkeep.yaml")
    .option("--force", "replace the file if it exists")
    .option("--json", "print one JSON document")
    .addHelpText("after", "\nExample:\n  sumkeep init site.yaml")
    .action(init);
}
