import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { flashProgram } from "../../../deploy/flash/flash.ts";
import { killEspruino, spawnEspruino } from "../../../deploy/host/espruino-process.ts";
import { scratchFile, scratchFolder } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { background } from "../../support/live/background.ts";
import { freePort, startMosquitto } from "../../support/live/mosquitto.ts";
import { expectSameAsSimulator, runFleet, smallFile, until, watchFleet } from "../../support/live/watch.ts";

async function flash(text, options) {
  return (await flashProgram(async () => ({ text, blocks: 100 }), options)).verified;
}

function powerOn(bin, folder) {
  const board = Object.assign(spawnEspruino(bin, folder, []), { printed: "" });
  board.stdout.on("data", (text) => {
    board.printed += text;
  });
  onTestFinished(() => killEspruino(board));
  return board;
}

async function listen(onSocket) {
  const server = createServer((socket) => onSocket(socket.on("error", () => {}))).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return `tcp://127.0.0.1:${server.address().port}`;
}

/** The board's console on a loopback port. `line` may damage what goes to the board. */
function bridge(board, line = (text) => text) {
  return listen((socket) => {
    socket.on("data", (data) => board.stdin.write(line(data.toString("latin1")), "latin1"));
    board.stdout.on("data", (data) => socket.writable && socket.write(data));
  });
}

test("a flashed program joins its fleet, calls the user's code, and rejoins after a cold start", async (context) => {
  const bin = espruinoBin(context);
  const broker = await startMosquitto(context);
  const file = smallFile();
  const plan = await planFile(file, {});
  const watch = await watchFleet(plan, broker);
  await runFleet(plan, broker, "node", { startsOff: (index) => index === 1 });
  const folder = scratchFolder();
  const first = powerOn(bin, folder);
  const code = scratchFile(
    "code.ts",
    `export function onSetpoint(amps: number) { print("amps", amps); }
     export function onStart(device) {
       changeAll = () => [device.id, device.setMax(17), device.setMin(3), device.setCost({ a: 1, b: -28 }), device.setMax(5.29)];
     }`,
  );
  const args = [
    "flash",
    file,
    "--agent",
    "b",
    "--broker",
    broker.url,
    "--code",
    code,
    "--port",
    await bridge(first),
  ];
  const { status, stdout, stderr } = await background(args, {
    SUMKEEP_MQTT_USERNAME: "u",
    SUMKEEP_MQTT_PASSWORD: "hush-hush",
  }).done;
  expect([status, stdout]).toEqual([0, expect.stringContaining("starts at every power-on")]);
  expect(stdout + stderr).not.toContain("hush");
  await watch.settled();
  expectSameAsSimulator(plan, watch);

  first.stdin.write("print(changeAll().join())\n");
  await watch.settled(
    () =>
      watch.reports[1].setpointUnits === Math.round(5.29 / plan.scale.unit) && watch.reports[1].terms[0] > 0,
  );
  await until(() => /b(,\w+){4}\s/.test(first.printed), "the answers to the changes");
  expect(first.printed).toContain("b,false,true,true,true");

  const { life, local } = watch.reports[1];
  await killEspruino(first);
  const second = powerOn(bin, folder);
  await watch.settled(() => watch.reports[1].life !== life);
  await until(() => /amps \S+\s/.test(second.printed), "the first setpoint");
  expect(/amps \S+/.exec(second.printed)[0]).toBe("amps 5.29");
  expect(watch.reports[1].local).toEqual(local);
});

test("a program that is damaged on the way is erased, not started", async (context) => {
  const board = powerOn(espruinoBin(context), scratchFolder());
  const port = await bridge(board, (text) => text.replaceAll("Q", "Z"));
  expect(await flash('print("ran","Q")', { board: "linux", port })).toBe(false);
  board.stdin.write('print("files",require("Storage").list().length)\n');
  await until(() => /files \d/.test(board.printed), "the list of files");
  expect(board.printed).toContain("files 0");
  expect(board.printed).not.toContain("ran Z");
});

test("any bytes replace a program that never yields, and the records stay", async (context) => {
  const board = powerOn(espruinoBin(context), scratchFolder());
  const port = await bridge(board);
  const first = 'require("Storage").write("sumkeep0","kept");print("spins");setTimeout("for(;;);",1)';
  expect(await flash(first, { board: "linux", port })).toBe(true);
  await until(() => board.printed.includes("spins"), "the first program");
  // Control characters, and what looks like an answer, in several pieces.
  const text = `${String.fromCharCode(...Array(256).keys()).slice(1)} << 5 true >> €`.repeat(3);
  const second = `print("record",require("Storage").read("sumkeep0"));/*${text}*/`;
  expect(await flash(second, { board: "linux", port })).toBe(true);
  await until(() => board.printed.includes("record kept"), "the second program");
});

test("the board says what it is, and a program that is flashed again stays ahead of the records", async (context) => {
  const folder = scratchFolder();
  const port = await bridge(powerOn(espruinoBin(context), folder));
  for (const text of ['require("Storage").write("sumkeep0","kept record")', "'second program'"]) {
    const flashed = await flashProgram(async (board) => ({ text: `${text};"${board}"`, blocks: 1 }), {
      port,
    });
    expect(flashed).toMatchObject({ board: "linux", verified: true });
  }
  const storage = readFileSync(join(folder, "espruino.flash"), "latin1");
  // A file's header takes 32 bytes.
  expect(storage.indexOf(`'second program';"linux"`)).toBe(32);
  expect(storage).toContain("kept record");
});

test("a half-typed line is cleared, and a program too large for Storage leaves no file", async (context) => {
  const board = powerOn(espruinoBin(context), scratchFolder());
  board.stdin.write('if (1) { "');
  expect(await flash(";".repeat(2 ** 21), { board: "linux", port: await bridge(board) })).toBe(false);
  board.stdin.write('print("files",require("Storage").list().length)\n');
  await until(() => /files \d/.test(board.printed), "the list of files");
  expect(board.printed).toContain("files 0");
});

test("a program goes through a serial port", async (context) => {
  const bin = espruinoBin(context);
  context.skip(
    spawnSync("python3", ["-c", "import pty"]).status !== 0,
    "python3 is needed for a pseudo-terminal",
  );
  const relay = `
import os, pty, select, sys, tty
near, far = pty.openpty()
tty.setraw(far)
print(os.ttyname(far), file=sys.stderr, flush=True)
while True:
    for ready in select.select([0, near], [], [])[0]:
        os.write(near if ready == 0 else 1, os.read(ready, 4096) or sys.exit())`;
  const terminal = spawn("python3", ["-c", relay]);
  onTestFinished(() => void terminal.kill());
  const port = String((await once(terminal.stderr, "data"))[0]).trim();
  const board = powerOn(bin, scratchFolder());
  terminal.stdin.on("error", () => {});
  board.stdout.pipe(terminal.stdin);
  terminal.stdout.pipe(board.stdin);
  expect(await flash('print("ran",6*7)', { board: "linux", port })).toBe(true);
  await until(() => board.printed.includes("ran 42"), "the program to start");
});

test("a board of another kind is left as it is", async (context) => {
  const port = await bridge(powerOn(espruinoBin(context), scratchFolder()));
  await expect(flash("1", { board: "esp32", port })).rejects.toThrow(
    /the board is "LINUX".*Use --board linux/,
  );
});

test.each([
  [
    "that is closed",
    async () => `tcp://127.0.0.1:${await freePort()}`,
    /cannot open it \(connect ECONNREFUSED/,
  ],
  ["that hangs up", () => listen((socket) => socket.end()), /the connection closed/],
  ["that says nothing", () => listen((socket) => socket.resume()), /no Espruino console answers/],
  ["that does not exist", () => `${scratchFolder()}/tty`, /cannot open it \(No such file/],
])("a port %s is reported", async (_name, portOf, message) => {
  await expect(flash("1", { board: "linux", port: await portOf() })).rejects.toThrow(message);
});
