import { chmodSync, closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { aclOf } from "../../deploy/access/acl.ts";
import { type Login, passwordLine } from "../../deploy/access/logins.ts";
import { BOARDS } from "../../deploy/build/boards.ts";
import { fileNamesOf } from "../../deploy/build/file-names.ts";
import { type Program, programBuilder } from "../../deploy/build/program.ts";
import { type AnyPlan, hasResources, layoutOf } from "../../plan/resources/any-plan.ts";
import { topicsOf } from "../../protocol/v1/topics.ts";
import { makeOutFolder, orRefuse } from "../files/out-folder.ts";
import { writeWhole } from "../files/write-file.ts";
import { Progress, printJson, warn } from "../output.ts";
import { type ProgramFlags, planAndWarn, type Site, siteOf } from "./flags.ts";

/** A person chose the operator's password, so guessing it is made slow. The others are 128 random-looking bits. */
const OPERATOR_ITERATIONS = 100_000;
const OTHER_ITERATIONS = 101;

/** The file is closed to others before any password is in it; `writeWhole` keeps a file's mode. */
function writePrivate(path: string, text: string): void {
  orRefuse(path, () => {
    closeSync(openSync(path, "a", 0o600));
    chmodSync(path, 0o600);
  });
  writeWhole(path, text);
}

function writeLogins(
  plan: AnyPlan,
  folder: string,
  { broker, users }: Site,
  logins: Map<string, Login>,
): string[] {
  const [hashes, clear] = ["mosquitto.passwd", "logins.json"].map((name) => join(folder, name));
  const lines = [...logins.values()].map((login) => passwordLine(login, OTHER_ITERATIONS));
  writePrivate(hashes, passwordLine(broker as Login, OPERATOR_ITERATIONS) + lines.join(""));
  const agents = plan.scenario.agents.map(({ id }, index) => ({ id, ...logins.get(users.boards[index]) }));
  const all = { version: 1, meter: logins.get(users.meter), gateway: logins.get(users.gateway), agents };
  writePrivate(clear, `${JSON.stringify(all, null, 2)}\n`);
  return [hashes, clear];
}

export async function build(file: string, flags: ProgramFlags & { out: string }): Promise<void> {
  const plan = await planAndWarn(file, flags);
  const site = siteOf(plan, flags);
  const ids = plan.scenario.agents.map((agent) => agent.id);
  const programOf = await programBuilder(plan, site);

  // All are built first, so that a refusal leaves no mix of old and new programs.
  const progress = new Progress();
  const programs: Program[] = [];
  try {
    for (const index of ids.keys()) {
      progress.show(() => `Building program ${index + 1} of ${ids.length}`);
      programs.push(await programOf(index));
    }
  } finally {
    progress.end();
  }

  makeOutFolder(flags.out);
  const write = site.broker.password || site.wifi?.password ? writePrivate : writeWhole;
  const agents = fileNamesOf(ids).map((name, index) => {
    const path = join(flags.out, `${name}.js`);
    const { text, blocks } = programs[index];
    write(path, text);
    return { id: ids[index], file: path, bytes: text.length, blocks };
  });
  const acl = join(flags.out, "mosquitto.acl");
  writeWhole(acl, aclOf(plan, site.users));
  const brokerFiles = [acl, ...(site.logins ? writeLogins(plan, flags.out, site, site.logins) : [])];

  if (site.broker.username && !site.logins) {
    warn("the boards share one login, so the broker cannot tell them apart. Add --board-logins.");
  }
  const { base, total: plainTotal } = topicsOf(layoutOf(plan));
  const total = hasResources(plan) ? undefined : plainTotal;
  if (flags.json)
    return printJson({ board: flags.board, topics: base, totalTopic: total, agents, brokerFiles });
  const most = (key: "bytes" | "blocks"): number =>
    agents.reduce((all, agent) => Math.max(all, agent[key]), 0);
  const { title, blocks } = BOARDS[flags.board];
  process.stdout.write(
    `Wrote ${ids.length === 1 ? "1 program" : `${ids.length} programs`} for ${title} to ${flags.out}.\n` +
      `Largest: ${most("bytes")} bytes, and about ${most("blocks")}${blocks < Infinity ? ` of ${blocks}` : ""} variable blocks.\n` +
      `Topics: ${base}/#.${total ? ` A plain number on ${total} sets the total.` : ""}\n` +
      `For the broker: ${brokerFiles.join(", ")}\n`,
  );
}
