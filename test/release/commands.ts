/** What a build's commands take and give. */
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixture, scratch } from "./builds.ts";
import { shapeOf } from "./shapes.ts";

/** A section of a help text, as [term, description] with wrapped lines joined. */
function sectionOf(help, title) {
  const [, body = ""] = new RegExp(`^${title}:\\n((?: .*\\n)+)`, "m").exec(help) ?? [];
  return body
    .split(/^ {2}(?=\S)/m)
    .slice(1)
    .map((entry) => entry.trim().split(/\s{2,}/))
    .map(([term, ...lines]) => [term, lines.join(" ")]);
}

/** Whether it is required, and whether there may be several. Its name is free to change. */
const argumentShape = (text) =>
  (text[0] === "<" ? "required" : "optional") + (/\.\.\..$/.test(text) ? "..." : "");

function flagOf(term, description) {
  const [, argument] = / ([<[].*)$/.exec(term) ?? [];
  const [, choices] = /choices: ("[^"]*"(?:, "[^"]*")*)/.exec(description) ?? [];
  const [, fallback] = /(?:default|preset): ("[^"]*"|[\d.]+)[,)]/.exec(description) ?? [];
  return {
    argument: argument ? argumentShape(argument) : "none",
    ...(choices && { choices: JSON.parse(`[${choices}]`) }),
    ...(fallback && { default: JSON.parse(fallback) }),
  };
}

/** What `sumkeep COMMAND --help` lists; `command` is "" for the program's own help. */
export async function usageOf(context, build, command) {
  const { status, stdout } = await build.run(context, [...(command ? [command] : []), "--help"]);
  const flags = sectionOf(stdout, "Options").flatMap(([term, description]) =>
    term.match(/(?<=^|, )--?[\w-]+/g).map((name) => [name, flagOf(term, description)]),
  );
  const words = stdout.split("\n")[0].split(" ");
  return {
    status,
    commands: sectionOf(stdout, "Commands").map(([term]) => term.split(/[ |]/)[0]),
    arguments: words.filter((word) => /^[<[]/.test(word) && word !== "[options]").map(argumentShape),
    flags: Object.fromEntries(flags),
  };
}

export const SWEEP = "sweep trio.yaml --bits 6..7 --seeds 2 --workers 1";

/** Command lines that end by themselves, to be run in a copy of the fixtures. None connects to its --broker. */
export const CALLS = [
  "--version",
  "init --force --json",
  "plan examples/cpu.json --total 500 --epsilon 0.5 --json",
  "plan examples/vector/jobs.yaml --json",
  "run examples/chargers.csv --total 50 --q 0.05 --bits 14 --continuous --trace t.csv --report r.html --json",
  "run examples/outage.yaml --seed 3 --setpoints s.csv --json",
  "run examples/paper/cpu.yaml --rounds 20 --json",
  "run examples/dispatch.json --total 900 --json",
  "run examples/vector/jobs.yaml --trace t.csv --report r.html --json",
  "sweep trio.yaml --q 0.1 --step 0.05 --momentum 0 --map uniform --topology ring --agents 4 --loss 0.1 " +
    "--total 24 --rounds 500 --seeds 1 --workers 1 --csv s.csv --report s.html --json",
  "sweep trio.yaml --epsilon 0.5,1 --seeds 1 --workers 1 --shard 1/2 --runs part.jsonl --json",
  "merge runs.jsonl --csv s.csv --report s.html --json",
  "tune trio.yaml --epsilon 0.5 --bits 8 --minimize rounds --total 24 --out tuned.json --json",
  "tune trio.yaml --budget 60 --bits 4 --json",
  "torture --runs 20 --seed 7 --workers 1 --json",
  "build trio.yaml --broker mqtt://127.0.0.1 --board linux --board-logins --out boards --json",
  "up trio.yaml --engine node --until-settled --timeout 80 --log up.jsonl --log-mb 8 --json",
  "verify unheard.jsonl --json",
  "run absent.yaml",
  "run trio.yaml --total 2",
  "run trio.yaml --bits 39",
  "run trio.yaml --no-such-flag",
  "build trio.yaml --out boards",
  "verify trio.yaml",
];

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());

/** The exit code, the shape of the JSON, and the files written: each with its columns, if it is CSV. */
export async function outcomeOf(context, build, call) {
  const folder = scratch(context);
  cpSync(fixture(""), folder, { recursive: true });
  writeFileSync(
    join(folder, "unheard.jsonl"),
    `${readFileSync(fixture("log.jsonl"), "utf8").split("\n")[0]}\n`,
  );
  const before = filesIn(folder);
  const { status, stdout, stderr } = await build.run(context, call.split(" "), folder);
  const columnsOf = (name) =>
    name.endsWith(".csv") ? readFileSync(join(folder, name), "utf8").split(/\r?\n/)[0].split(",") : [];
  const written = filesIn(folder).filter((name) => !before.includes(name));
  return {
    status,
    stderr,
    shape: call.endsWith("--json") && stdout ? shapeOf(JSON.parse(stdout)) : {},
    files: Object.fromEntries(written.sort().map((name) => [name, columnsOf(name)])),
  };
}
