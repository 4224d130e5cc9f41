/** The files that `build` writes for the broker. */
import { chmodSync, closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { aclOf } from "../../deploy/access/acl.ts";
import { type Login, passwordLine } from "../../deploy/access/logins.ts";
import { mergeAcl, mergePasswords } from "../../deploy/access/merge.ts";
import { type AnyPlan, layoutOf } from "../../plan/resources/any-plan.ts";
import { fleetName } from "../../scenario/fleet-name.ts";
import { orRefuse } from "../files/out-folder.ts";
import { writeWhole } from "../files/write-file.ts";
import { warn } from "../output.ts";
import type { Site } from "./flags.ts";

/** A person chose the operator's password, so guessing it is made slow. The others are 128 random-looking bits. */
const OPERATOR_ITERATIONS = 100_000;
const OTHER_ITERATIONS = 101;

/** The file is closed to others before any password is in it; `writeWhole` keeps a file's mode. */
export function writePrivate(path: string, text: string): void {
  orRefuse(path, () => {
    closeSync(openSync(path, "a", 0o600));
    chmodSync(path, 0o600);
  });
  writeWhole(path, text);
}

function textOf(path: string): string {
  let text = "";
  orRefuse(path, () => {
    if (existsSync(path)) text = readFileSync(path, "utf8");
  });
  return text;
}

/** It holds no secret, but Mosquitto objects to one that all may read. */
function writeAcl(plan: AnyPlan, path: string, { users }: Site): void {
  const old = textOf(path);
  const { text, wasEdited } = mergeAcl(old, fleetName(layoutOf(plan).scenario), aclOf(plan, users));
  if (wasEdited) {
    writePrivate(`${path}.old`, old);
    warn(
      `${path} was edited between this fleet's BEGIN and END, and is kept as ${path}.old. Put your lines below the END.`,
    );
  }
  writePrivate(path, text);
}

/** Returns their paths. */
export function writeBrokerFiles(plan: AnyPlan, folder: string, site: Site): string[] {
  const [acl, hashes, clear] = ["mosquitto.acl", "mosquitto.passwd", "logins.json"].map((name) =>
    join(folder, name),
  );
  const { broker, users, logins } = site;
  const { scenario } = layoutOf(plan);
  writeAcl(plan, acl, site);
  if (!logins) return [acl];
  const lines = [...logins.values()].map((login) => passwordLine(login, OTHER_ITERATIONS));
  lines.unshift(passwordLine(broker as Login, OPERATOR_ITERATIONS));
  writePrivate(hashes, mergePasswords(textOf(hashes), fleetName(scenario), lines));
  const agents = scenario.agents.map(({ id }, index) => ({
    id,
    ...logins.get(users.boards[index]),
    device: logins.get(users.devices[index] ?? ""),
  }));
  const [meter, gateway, homeAssistant] = [users.meter, users.gateway, users.homeAssistant].map((user) =>
    logins.get(user),
  );
  writePrivate(clear, `${JSON.stringify({ version: 1, meter, gateway, homeAssistant, agents }, null, 2)}\n`);
  return [acl, hashes, clear];
}
