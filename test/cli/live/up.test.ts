import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cpuFile } from "../../gateway/support.ts";
import { scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { eventually, launch, smallFleet } from "../../support/live/live.ts";
import { freePort, startMosquitto } from "../../support/live/mosquitto.ts";
import { PATIENT } from "../../support/live/watch.ts";

test("up ends on the same result as run, and its log verifies", () => {
  const log = join(scratchFolder(), "fleet.jsonl");
  const file = scratchFile("cpu.json", { ...JSON.parse(readFileSync(cpuFile, "utf8")), timing: PATIENT });
  const live = sumkeep(["up", file, "--until-settled", "--json", "--log", log]);
  const [result, simulated] = [live, sumkeep(["run", file, "--json"])].map(({ stdout }) =>
    JSON.parse(stdout),
  );
  expect(live.status).toBe(0);
  expect(result).toEqual({ ...simulated, elapsedMs: expect.any(Number), traffic: result.traffic });
  expect(result.traffic.gradientBitsPerLink).toBeGreaterThanOrEqual(result.rounds * result.bits);

  const audit = JSON.parse(sumkeep(["verify", log, "--json"]).stdout);
  expect(audit).toMatchObject({ verdict: "kept", settled: true });
  expect(audit.rounds).toBeGreaterThanOrEqual(Math.ceil(result.rounds / 32));
  // The built-in broker must pass on every report. A board that is slow to connect has not sent its first ones.
  const numbers = [];
  for (const line of readFileSync(log, "utf8").trim().split("\n")) {
    const { type, board, fields } = JSON.parse(line);
    if (type !== "report") continue;
    if (board in numbers) expect(fields[3]).toBe(numbers[board] + 1);
    numbers[board] = fields[3];
  }
});

test("up gives up at its timeout, and says what is not known", () => {
  const { status, stdout } = sumkeep(["up", cpuFile, "--until-settled", "--timeout", "0.001", "--json"]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ status: "round-limit" });
  expect(JSON.parse(stdout).failures[0]).toMatch(/^No report has come from/);
});

test("Ctrl-C leaves no process and no folder", async (context) => {
  espruinoBin(context);
  const { file } = await smallFleet(3, { timing: PATIENT });
  const temporary = scratchFolder();
  const up = launch(["up", file, "--engine", "espruino", "--json"], { TMPDIR: temporary });
  await eventually(() => expect(up.output.stderr).toContain("Settled after"));
  const processes = () =>
    spawnSync("ps", ["-A", "-o", "ppid=,pgid=,stat=,comm="], { encoding: "utf8" })
      .stdout.split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([, , state]) => state && !state.startsWith("Z"));
  const groups = processes()
    .filter(([parent, , , name]) => Number(parent) === up.pid && !name.endsWith("esbuild"))
    .map(([, group]) => group);
  expect(groups).toHaveLength(3);

  const { status, stdout } = await up.stop("SIGINT");
  expect([status, JSON.parse(stdout).status]).toEqual([0, "settled"]);
  await eventually(() => expect(processes().filter(([, group]) => groups.includes(group))).toEqual([]));
  expect(readdirSync(temporary)).toEqual([]);
});

test("up does not join a fleet that is running, but may follow one that has ended", async (context) => {
  const { url } = await startMosquitto(context);
  const { file } = await smallFleet(3, { timing: PATIENT });
  const first = launch(["up", file, "--broker", url]);
  await eventually(() => expect(first.output.stderr).toContain("Settled after"));
  const again = () => launch(["up", file, "--broker", url, "--until-settled"]).ended;
  expect(await again()).toMatchObject({ status: 2, stderr: expect.stringContaining("already running") });
  expect((await first.stop()).status).toBe(0);
  expect((await again()).status).toBe(0);
});

test("bad options end with a reason, and leave nothing running", async () => {
  const closed = `mqtt://127.0.0.1:${await freePort()}`;
  for (const [args, reason] of [
    [["up", cpuFile, "--broker", closed], /nothing listens there/],
    [["gateway", cpuFile, "--broker", closed], /nothing listens there/],
    [["up", cpuFile, "--log", join(scratchFolder(), "no/log")], /its folder does not exist/],
    [["up", cpuFile, "--http", "web"], /Write a port/],
    [["up", cpuFile, "--home-assistant", "a/#"], /discovery prefix/],
    [["up", cpuFile, "--engine", "espruino"], /ESPRUINO_BIN is not set/],
  ]) {
    const ended = await launch(args, { ESPRUINO_BIN: "" }).ended;
    expect(ended).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(reason) });
  }
});
