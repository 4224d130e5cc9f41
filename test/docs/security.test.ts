import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeBrokerFiles } from "../../cli/boards/broker-files.ts";
import { loginsOf, usersOf } from "../../deploy/access/logins.ts";
import { connectBroker } from "../../protocol/broker.ts";
import { chargers } from "../deploy/host/support.ts";
import { root, scratchFolder } from "../support/cli.ts";
import { startMosquitto } from "../support/live/mosquitto.ts";

test("followed as root, the steps give a Mosquitto that reads its files without a warning", async (context) => {
  context.skip(
    process.getuid?.() !== 0 || spawnSync("id", ["mosquitto"]).status !== 0,
    "it needs root, and Mosquitto's user",
  );
  const cwd = scratchFolder();
  chmodSync(cwd, 0o755);
  mkdirSync(join(cwd, "boards"));
  const page = readFileSync(join(root, "docs/security.md"), "utf8").replaceAll("/etc/mosquitto", cwd);
  const block = (kind) => page.split(`\`\`\`${kind}\n`)[1].split("```")[0];
  const { plan } = await chargers(context, ["a", "b"], { total: 20 });
  const broker = { url: "", username: "boss", password: "hush" };
  writeBrokerFiles(plan, join(cwd, "boards"), {
    broker,
    users: usersOf(plan, broker),
    logins: loginsOf(plan, broker),
  });
  execFileSync("sh", ["-ec", block("sh")], { cwd });
  const config = `${block("conf").replace(/^listener.*\n/, "")}log_type warning`;
  const { url, log } = await startMosquitto(context, { user: "mosquitto", config });
  await (await connectBroker({ ...broker, url })).endAsync();
  await expect(connectBroker({ url })).rejects.toThrow("not authorized");
  expect(log()).toBe("");
});
