import { join } from "node:path";
import { expect, test } from "vitest";
import { planFile } from "../../cli/options.ts";
import { root } from "../support/cli.ts";
import { espruinoBin } from "../support/espruino.ts";
import { startMosquitto } from "../support/mosquitto.ts";
import { runFleet, simulate, watchFleet } from "./watch.ts";

for (const engine of ["node", "espruino"])
  test(engine, async (context) => {
    espruinoBin(context);
    const plan = await planFile(join(root, "examples/cpu.json"), {});
    const broker = await startMosquitto(context);
    const watch = await watchFleet(plan, broker);
    await runFleet(plan, broker, engine);
    await watch.settled();
    expect(watch.shares()).toEqual(simulate(plan).shares);
  }, 40000);
