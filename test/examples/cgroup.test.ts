import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planned, runFleet } from "../deploy/host/support.ts";
import { root, scratchFolder } from "../support/cli.ts";
import { eventually } from "../support/live/live.ts";
import { startMosquitto } from "../support/live/mosquitto.ts";

test("the cgroup example writes its setpoint as a quota", async (context) => {
  const agents = [1, 3].map((weight) => ({ id: `s${weight}`, weight, min: 1, max: 200, step: 0.5 }));
  const { file, plan } = await planned(context, { total: 150, agents });
  const broker = await startMosquitto(context);
  await runFleet(context, plan, broker, { startsOff: (index) => index === 0 });
  const [cgroup, state] = [scratchFolder(), scratchFolder()];
  writeFileSync(join(cgroup, "cpu.max"), "max 100000 and more\n");
  const child = spawn(process.execPath, [
    join(root, "examples/cgroup.js"),
    file,
    "s1",
    broker.url,
    state,
    cgroup,
  ]);
  const closed = once(child, "close");
  // It must be gone before its folders are removed.
  context.onTestFinished(async () => {
    child.kill();
    await closed;
  });
  await eventually(() => expect(readFileSync(join(cgroup, "cpu.max"), "utf8")).toBe("37500 100000\n"));
});
