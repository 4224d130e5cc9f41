/** `sumkeep init`. */
import { lstatSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type Command, Option } from "commander";
import { InputError } from "../scenario/input-error.ts";
import { writeWhole } from "./files/write-file.ts";
import { printJson } from "./output.ts";
import { STARTERS } from "./starters.ts";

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

function init(file: string, flags: { for: keyof typeof STARTERS; force?: boolean; json?: boolean }): void {
  if (!/\.ya?ml$/i.test(file)) {
    const orUse = Object.hasOwn(STARTERS, file) ? `, or write --for ${file}` : "";
    throw new InputError(`${file}: the starter is YAML. End its name in .yaml${orUse}.`);
  }
  if (exists(file) && !flags.force)
    throw new InputError(`${file} exists already. Name another file, or add --force to replace it.`);
  const schema = schemaFrom(file);
  writeWhole(file, `# yaml-language-server: $schema=${schema}\n${STARTERS[flags.for]}`);
  const others = Object.keys(STARTERS).filter((use) => use !== flags.for);
  const lines = [
    `Wrote ${file}, for ${flags.for}. There are also --for ${others.join(" and --for ")}.`,
    "Simulate it with sumkeep run, or watch it live with sumkeep up.",
  ];
  if (flags.json) printJson({ file, schema });
  else console.log(lines.join("\n"));
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("Write a commented scenario to start from.")
    .argument("[file]", "where it goes", "sumkeep.yaml")
    .addOption(
      new Option("--for <use>", "what the fleet is").choices(Object.keys(STARTERS)).default("chargers"),
    )
    .option("--force", "replace the file if it exists")
    .option("--json", "print one JSON document")
    .addHelpText("after", "\nExample:\n  sumkeep init rack.yaml --for servers")
    .action(init);
}
