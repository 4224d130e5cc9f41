/** Puts one fleet's lines into Mosquitto's files, and keeps the user's own and those of other fleets. */
import { createHash } from "node:crypto";
import { isFleetsUser } from "./logins.ts";

function digestOf(lines: string): string {
  return createHash("sha256").update(lines).digest("hex").slice(0, 8);
}

function linesOf(text: string): string {
  return text
    .replace(/^\ufeff/, "")
    .replace(/\r\n/g, "\n")
    .replace(/(?<=[^\n])$/, "\n");
}

/** A list that Sumkeep 0.1 wrote has no marks. Its lines are known by their topics. */
function withoutUnmarked(text: string, name: string): string {
  const head = new RegExp(`^# Written by sumkeep build for sumkeep/${name}/.*\n`, "m");
  if (!head.test(text)) return text;
  const rule = `topic (?:read|write) (?:sumkeep/${name}/.*|homeassistant/sensor/\\+/\\+/config)\n`;
  const section = new RegExp(
    `\n# (?:The operator|A meter or|A gateway, which|Board ").*\n(user .*\n)(?:${rule})+(topic )?`,
    "g",
  );
  return text.replace(head, "").replace(section, (_, user, more) => (more ? user + more : ""));
}

/** `name` is the fleet's, as it stands in topics. `wasEdited` says that lines between its marks were someone's own. */
export function mergeAcl(old: string, name: string, lines: string): { text: string; wasEdited: boolean } {
  const block =
    `# BEGIN sumkeep ${name}: each build replaces all from here to its END.\n${lines}` +
    `# END sumkeep ${name} ${digestOf(lines)}: add your own lines below, each under a "user" line.\n`;
  const text = withoutUnmarked(linesOf(old), name);
  // Where the last mark is lost, the block is taken to reach the end, so that no right of an earlier plan stays.
  const marked = new RegExp(
    `^# BEGIN sumkeep ${name}:.*\n([^]*?)(?:^# END sumkeep ${name} (\\w*).*\n|(?![^]))`,
    "m",
  );
  const found = marked.exec(text);
  if (!found) return { text: text + block, wasEdited: false };
  return { text: text.replace(marked, () => block), wasEdited: digestOf(found[1]) !== found[2] };
}

/** A board that the fleet no longer has loses its login. */
export function mergePasswords(old: string, name: string, lines: string[]): string {
  const userOf = (line: string): string => line.split(":")[0];
  const renewed = new Set(lines.map(userOf));
  const isKept = (line: string): boolean => !renewed.has(userOf(line)) && !isFleetsUser(name, userOf(line));
  return [
    ...lines,
    ...linesOf(old)
      .split(/(?<=\n)/)
      .filter(isKept),
  ].join("");
}
