import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chargers } from "../deploy/host/support.ts";
import { root, scratchFolder } from "../support/cli.ts";
import { eventually, launch } from "../support/live/live.ts";
import { findProgram, startMosquitto } from "../support/live/mosquitto.ts";

const UNITS = ["gateway", "up"].map((name) => join(root, `examples/systemd/sumkeep-${name}.service`));

test("systemd finds no fault in the units", (context) => {
  context.skip(!findProgram("systemd-analyze"), "systemd-analyze is not installed");
  const { status, stderr } = spawnSync("systemd-analyze", ["verify", ...UNITS], { encoding: "utf8" });
  // A misspelled setting is only a warning. Those about the machine's own units do not count.
  expect([status, stderr.split("\n").filter((line) => line.includes("sumkeep"))]).toEqual([0, []]);
});

test("their commands run a fleet and watch it, and end well when they are stopped", async (context) => {
  const { file } = await chargers(context, ["a", "b"], { total: 25 });
  const { url } = await startMosquitto(context);
  const start = (unit) => {
    const text = readFileSync(unit, "utf8");
    const folderFor = (setting) => (text.includes(`\n${setting}=`) ? scratchFolder() : "");
    const variables = {
      FLEET: file,
      BROKER: url,
      HTTP: "0",
      STATE_DIRECTORY: folderFor("StateDirectory"),
      LOGS_DIRECTORY: folderFor("LogsDirectory"),
    };
    const words = text.match(/^ExecStart=\/usr\/bin\/env sumkeep (.*) \$FLAGS$/m)[1].split(" ");
    return launch(words.map((word) => word.replace(/\$\{(\w+)\}/, (_, name) => variables[name])));
  };
  // A gateway that came after the fleet had settled would wait for its heartbeats.
  const gateway = start(UNITS[0]);
  await eventually(() => expect(gateway.output.stderr).toContain("Watching"));
  const services = [gateway, start(UNITS[1])];
  for (const { output } of services)
    await eventually(() => expect(output.stdout + output.stderr).toContain("Kept"));
  for (const service of services) expect((await service.stop("SIGTERM")).status).toBe(0);
});
