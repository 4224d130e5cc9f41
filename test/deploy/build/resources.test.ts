import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { BOARDS } from "../../../deploy/build/boards.ts";
import { bundleFirmware } from "../../../deploy/build/bundle.ts";
import { checkFits } from "../../../deploy/build/fit.ts";
import { recipeOf } from "../../../deploy/build/v1/recipe.ts";
import { resourcesRecipeOf } from "../../../deploy/build/v1/resources-recipe.ts";
import { startEspruinoAgent } from "../../../deploy/host/espruino-process.ts";
import { firmwareFlaws } from "../../../deploy/minify/language.ts";
import { unpack } from "../../../firmware/wire/packing.ts";
import { connectBroker } from "../../../protocol/broker.ts";
import { readReport } from "../../../protocol/v1/agent-report.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { toAmount } from "../../../scenario/amounts.ts";
import { BareSite, programsOf } from "../../firmware/espruino/bare-site.ts";
import { root, scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { load, randomFleet, readExample, restOf } from "../../support/fleets/resources.ts";
import { background } from "../../support/live/background.ts";
import { freePort, startMosquitto } from "../../support/live/mosquitto.ts";
import { PATIENT, until } from "../../support/live/watch.ts";

/** The first has coefficients, coordinates of its own, and a curved constraint that binds. */
function twoSites() {
  const [east, west] = readExample("jobs").agents.slice(2);
  east.constraints.push({ a: [1, 1, 1, 1], max: 840 });
  const resources = [
    { id: "uplink", total: 420 },
    { id: "disk", total: 300 },
  ];
  return { resources, agents: [east, west], timing: PATIENT };
}

const SITE = { profile: BOARDS.linux, broker: { url: "mqtt://broker.example" }, withUserCode: true };

const amountsOf = (plan, setpoints) =>
  setpoints.map((row, i) => row.map((units, k) => toAmount(units, plan.boards[i].decimals[k])));

test("a built board on Espruino and a Node agent end on the simulator's integers under their own logins", async (context) => {
  const bin = espruinoBin(context);
  const file = scratchFile("jobs.json", twoSites());
  const { plan } = load(twoSites());
  const [out, port] = [scratchFolder(), await freePort()];
  const url = `mqtt://127.0.0.1:${port}`;
  const loginOf = ({ username, password }) => ({
    SUMKEEP_MQTT_USERNAME: username,
    SUMKEEP_MQTT_PASSWORD: password,
  });
  const operator = { username: "operator", password: "made up for this test" };
  const env = { ...process.env, ...loginOf(operator) };
  const built = sumkeep(["build", file, "--broker", url, "--out", out, "--board-logins"], { env });
  expect(built.status).toBe(0);
  const config = `allow_anonymous false\npassword_file ${out}/mosquitto.passwd\nacl_file ${out}/mosquitto.acl`;
  await startMosquitto(context, { port, config });

  const watcher = await connectBroker({ url, ...operator });
  onTestFinished(() => watcher.endAsync(true));
  const reports = plan.boards.map(() => []);
  watcher.on("message", (topic, payload) => {
    const [, , , index, , r] = topic.split("/").map(Number);
    reports[index][r] = readReport(
      { ...plan.resources[r], costCells: 0 },
      index,
      unpack(payload.toString("latin1")),
    );
  });
  await watcher.subscribeAsync(`${topicsOf(plan.resources[0]).base}/+/report/+`);

  const login = JSON.parse(readFileSync(join(out, "logins.json"), "utf8")).agents[1];
  const node = background(
    ["agent", file, "--agent", "west", "--broker", url, "--state", scratchFolder()],
    loginOf(login),
  );
  const program = readFileSync(join(out, "east.js"), "utf8");
  expect(firmwareFlaws(program, (name) => name.length <= 2)).toEqual([]);
  let printed = "";
  const board = startEspruinoAgent(bin, scratchFolder(), program, (line) => {
    printed = /setpoints (.*)/.exec(line)?.[1] ?? printed;
  });
  onTestFinished(board.stop);

  const { rounds, shares, setpoints } = restOf(plan);
  const told = () =>
    [printed, node.result.stdout.split("\n").at(-2)].map((line) => line.split(" ").map(Number));
  const wanted = amountsOf(plan, setpoints).map((row) => row.map(Number));
  const resting = () => reports.flat().filter((report) => report.atRest && report.round >= rounds).length;
  await until(() => resting() === shares.flat().length, "the last round");
  expect(reports.map((row) => row.map(({ shareUnits }) => shareUnits))).toEqual(shares);
  expect(new Set(reports.flat().map(({ round }) => round))).toEqual(new Set([rounds]));
  await expect.poll(told, { timeout: 60_000 }).toEqual(wanted);
});

test("the user's code gets its mins at boot, and then all its setpoints in the scenario's units", async () => {
  const scenario = randomFleet(1, "mapped", 2);
  const { plan } = load(scenario);
  const code = `export function onSetpoint(all: number[]) { seen.push(all); }
    export function onStart(device: { id: string }) { seen.push(device.id); }`;
  const site = new BareSite(
    plan.resources[0],
    await programsOf(plan, { codeFile: scratchFile("probe.ts", code) }),
  );
  const seen = site.boards.map(() => []);
  for (const [i, board] of site.boards.entries()) board.powerOn({ seen: seen[i] });
  const { rounds, setpoints } = restOf(plan);
  site.pass(20_000 + 40 * rounds);
  const [first, second, last] = [0, 1, -1].map((at) => JSON.stringify(seen.map((calls) => calls.at(at))));
  expect(first).toBe(JSON.stringify(scenario.agents.map(({ min }) => min)));
  expect(second).toBe('["a0","a1"]');
  expect(last).toBe(JSON.stringify(amountsOf(plan, setpoints).map((row) => row.map(Number))));
});

test("a board too small for its resources is refused", () => {
  const { load: needs } = resourcesRecipeOf(load(readExample("three-phases")).plan, 0, SITE);
  const program = "(function () {});".repeat(120);
  expect(checkFits("van", needs, "esp32", program).blocks).toBeGreaterThan(1600);
  expect(() => checkFits("van", { ...needs, links: 14 }, "esp32", program)).toThrow(
    "van: with 14 links and 3 resources its program",
  );
});

test("a program for one total is bundled from no file of these", async () => {
  const { entry, features } = recipeOf(
    await planFile(join(root, "test/release/fixtures/examples/cpu.json"), {}),
    0,
    SITE,
  );
  const files = (await bundleFirmware(entry, features)).match(/^\/\/ .*\.ts$/gm);
  expect(files).toContainEqual(expect.stringContaining("rounds.ts"));
  expect(files.filter((file) => /firmware\/.*resources/.test(file))).toEqual([]);
});
