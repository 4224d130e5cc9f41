/** Version 2's programs on the real interpreter, through a real broker. */
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { killEspruino, spawnEspruino, startEspruinoAgent } from "../../../deploy/host/espruino-process.ts";
import { chargers, watchReports } from "../../deploy/host/support.ts";
import { scratchFile, scratchFolder } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { freePort, startMosquitto } from "../../support/live/mosquitto.ts";
import { PATIENT, simulate, smallFile, until } from "../../support/live/watch.ts";
import { programsOf, protocolOf } from "./bare-site.ts";

async function startBoards(context, plan, options = {}) {
  const bin = espruinoBin(context);
  const broker = await startMosquitto(context);
  const programs = await programsOf(plan, { brokerOf: () => broker, ...options });
  const watch = await watchReports(context, plan, broker);
  const printed = programs.map((program) => {
    const lines = [];
    onTestFinished(startEspruinoAgent(bin, scratchFolder(), program, (line) => lines.push(line.trim())).stop);
    return lines;
  });
  return { ...watch, printed };
}

test("a fleet that runs rounds ends on the simulator's integers", async (context) => {
  const plan = await planFile(smallFile({ version: 2, epsilon: 0.01 }), {});
  const { reports, printed } = await startBoards(context, plan);
  await until(() => protocolOf(plan).isSettled(reports), "the fleet to settle");
  const { rounds, shares } = simulate(plan);
  expect(rounds).toBeGreaterThan(5);
  expect(reports.map((report) => [report.round, report.setpointUnits])).toEqual(
    shares.map((units) => [rounds, units]),
  );
  const line = `setpoint ${shares[0] / 10 ** plan.scale.decimals}`;
  await until(() => printed[0].at(-1).endsWith(line), line);
});

test("a site follows its meter", async (context) => {
  const meter = { topic: "tele/Zähler", path: "ENERGY.Current", scale: -1, offset: 40 };
  const { plan } = await chargers(context, ["a", "b", "c"], { total: 40, meter, timing: PATIENT });
  const { client, setpoints } = await startBoards(context, plan);
  let amps = 9.5;
  const timer = setInterval(() => client.publish(meter.topic, `{"ENERGY":{"Current":${amps}}}`), 300);
  onTestFinished(() => clearInterval(timer));
  await until(() => `${setpoints()}` === "10,10,10", "30 A to be shared");
  amps = 26;
  await until(() => `${setpoints().sort()}` === "0,7,7", "one charger to stop");
  expect(setpoints().sort()).toEqual([0, 7, 7]);
});

/** Each is run by `eval`, from the user's code, so that one build serves them all. */
const FAILURES = [
  ["an exception in onSetpoint", 'throw Error("stuck")', /^Restarting: Error: stuck/],
  [
    "an exception in a timer",
    'setTimeout(() => { throw Error("no sensor"); }, 1)',
    /^Restarting: Error: no sensor/,
  ],
  ["a lack of stack", "(function down() { return 1 + down(); })()", /^Restarting: /],
];

test("a board falls to its lowest and restarts after each failure", async (context) => {
  const bin = espruinoBin(context);
  const plan = await planFile(smallFile({ version: 2 }), {});
  const code = `let fails = true;
    export function onSetpoint(amps: number) {
      print("amps", amps);
      if (fails && !(fails = false)) (0, eval)(failure);
    }`;
  const brokerOf = () => ({ url: `mqtt://127.0.0.1:${port}` });
  const port = await freePort();
  const [program] = await programsOf(plan, { brokerOf, codeFile: scratchFile("code.ts", code) });
  await Promise.all(
    FAILURES.map(async ([name, failure, message]) => {
      const lines = [];
      const folder = scratchFolder();
      const board = spawnEspruino(bin, folder, []);
      onTestFinished(() => killEspruino(board));
      writeFileSync(join(folder, "program.js"), `failure=${JSON.stringify(failure)};${program}`);
      createInterface({ input: board.stdout }).on("line", (line) =>
        lines.push(/(amps|Restarting).*/.exec(line)?.[0]),
      );
      board.stdin.write(
        'require("Storage").write(".bootcde",require("fs").readFileSync("program.js"));load()\n',
      );
      // The Linux build restarts by exiting.
      await once(board, "close");
      expect(lines.filter(Boolean), name).toEqual(["amps 1", expect.stringMatching(message), "amps 1"]);
    }),
  );
});
