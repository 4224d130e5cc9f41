import { join } from "node:path";
import { BOARDS } from "../../deploy/build/boards.ts";
import { fileNamesOf } from "../../deploy/build/file-names.ts";
import { type Program, programBuilder } from "../../deploy/build/program.ts";
import { type AnyPlan, hasResources, layoutOf } from "../../plan/resources/any-plan.ts";
import { topicsOf } from "../../protocol/topics.ts";
import { topicsOf as firstTopicsOf } from "../../protocol/v1/topics.ts";
import { makeOutFolder } from "../files/out-folder.ts";
import { writeWhole } from "../files/write-file.ts";
import { Progress, printJson, warn } from "../output.ts";
import { writeBrokerFiles, writePrivate } from "./broker-files.ts";
import { type ProgramFlags, planAndWarn, siteOf, warnOfWear } from "./flags.ts";

/** Only version 1's keeper reads a plain total. */
function mainTopicsOf(plan: AnyPlan): { base: string; total?: string } {
  if (hasResources(plan)) return { base: firstTopicsOf(layoutOf(plan)).base };
  return plan.scenario.version === 2 ? topicsOf(plan) : firstTopicsOf(plan);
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

  warnOfWear(plan, flags.board, new Map(programs.entries()));
  makeOutFolder(flags.out);
  const write = site.broker.password || site.wifi?.password ? writePrivate : writeWhole;
  const agents = fileNamesOf(ids).map((name, index) => {
    const path = join(flags.out, `${name}.js`);
    const { text, blocks, stackBytes } = programs[index];
    write(path, text);
    return { id: ids[index], file: path, bytes: text.length, blocks, stackBytes };
  });
  const brokerFiles = writeBrokerFiles(plan, flags.out, site);

  if (site.broker.username && !site.logins) {
    warn("the boards share one login, so the broker cannot tell them apart. Add --board-logins.");
  }
  const { base, total } = mainTopicsOf(plan);
  if (flags.json)
    return printJson({ board: flags.board, topics: base, totalTopic: total, agents, brokerFiles });
  const most = (key: "bytes" | "blocks" | "stackBytes"): number =>
    agents.reduce((all, agent) => Math.max(all, agent[key]), 0);
  const { title, blocks, stackBytes } = BOARDS[flags.board];
  const needs =
    blocks < Infinity
      ? `${most("blocks")} of ${blocks} variable blocks and ${most("stackBytes")} of ${stackBytes} bytes of stack`
      : `${most("blocks")} variable blocks`;
  process.stdout.write(
    `Wrote ${ids.length === 1 ? "1 program" : `${ids.length} programs`} for ${title} to ${flags.out}.\n` +
      `Largest: ${most("bytes")} bytes, and about ${needs}.\n` +
      `Topics: ${base}/#.${total ? ` A plain number on ${total} sets the total.` : ""}\n` +
      `For the broker: ${brokerFiles.join(", ")}\n`,
  );
}
