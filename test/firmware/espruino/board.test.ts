/** Version 2's final programs, in bare contexts. */
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { planFile } from "../../../cli/options.ts";
import { decimalText } from "../../../firmware/espruino/amounts.ts";
import { seal } from "../../../firmware/wire/seal.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { root, scratchFile } from "../../support/cli.ts";
import { simulate } from "../../support/live/watch.ts";
import { BareSite, programsOf } from "./bare-site.ts";

const WIFI = { board: "esp32c3", wifi: { name: "n", password: "w" } };
const PROBE = `
  export function onSetpoint(setpoint: number) { seen.setpoints.push(setpoint); if (seen.hook) seen.hook(); }
  export function onStart(device: unknown) { seen.device = device; }`;

function once(make) {
  let made = null;
  return () => {
    made ??= make();
    return made;
  };
}

function boot([plan, programs], globals = {}) {
  const site = new BareSite(plan, programs);
  const seen = site.boards.map(() => ({ setpoints: [] }));
  for (const [i, board] of site.boards.entries()) {
    board.joinWifi = (_name, _options, done) => done(null);
    board.powerOn({ seen: seen[i], NRF: { sleep: () => board.closed.push("Bluetooth") }, ...globals });
  }
  return Object.assign(site, { seen, amps: () => seen.map(({ setpoints }) => setpoints.at(-1)) });
}

async function build(scenario, options) {
  const plan = await planFile(scratchFile("fleet.json", { version: 2, ...scenario }), {});
  return [plan, await programsOf(plan, { codeFile: scratchFile("probe.ts", PROBE), ...options })];
}

describe("the CPU example", () => {
  const built = once(async () => {
    const plan = await planFile(join(root, "examples/cpu.json"), {});
    return [plan, await programsOf(plan)];
  });

  test("ends on the simulator's integers, in programs of at most 12,000 bytes", async () => {
    const site = boot(await built());
    site.settle();
    const { shares, rounds } = simulate(site.plan);
    expect(site.reports.map((report) => [report.setpointUnits, report.round])).toEqual(
      shares.map((units) => [units, rounds]),
    );
    expect(site.boards[3].printed.at(-1)).toBe(`setpoint ${shares[3] / 10 ** site.plan.scale.decimals}`);
    expect(Math.max(...site.boards.map(({ program }) => program.length))).toBeLessThanOrEqual(12_000);
  });

  test("ends on them too where the stream comes a byte at a time", async () => {
    const site = boot(await built());
    const [board] = site.boards;
    const dial = board.dial.bind(board);
    board.dial = () => {
      const socket = dial();
      const { emit } = socket;
      socket.emit = (event, data) => {
        for (const byte of data) {
          emit(event, byte);
          board.ringTimers(true);
        }
      };
      return socket;
    };
    site.settle();
    expect(site.setpoints).toEqual(simulate(site.plan).shares);
  });

  test("needs no ping at rest, and takes a command unless it is retained", async () => {
    const site = boot(await built());
    site.settle();
    site.pass(3 * site.plan.fleet.heartbeatMs);
    expect(site.boards[0].socket.sent.filter(({ cmd }) => cmd === "pingreq")).toEqual([]);
    const command = Buffer.from(seal(CRC, site.plan.fleet.planId, [0, 0, 1, 400_000]), "latin1");
    const totals = [true, false].map((retain) => {
      site.publish(site.topics.command(0), command, retain);
      site.settle();
      return site.reports[5].totalUnits;
    });
    expect(totals).toEqual([site.plan.totalUnits, 400_000]);
  });

  test("compacts a Storage that holds many old records", async () => {
    const site = boot(await built());
    site.boards[0].trashBytes = 1_000_000;
    site.settle();
    expect(site.boards[0].trashBytes).toBeLessThan(10_000);
  });
});

describe("the user's code", () => {
  const cost = { type: "quadratic", a: 1, b: -32 };
  const agents = ["a", "b", "c"].map((id) => ({ id, cost, min: 1, max: 16 }));
  const built = once(() => build({ total: 30, epsilon: 0.1, agents }));
  const near = (...amps) => amps.map((value) => expect.closeTo(value, 0));

  test("sets its max, its cost and its min, within what was planned", async () => {
    const site = boot(await built());
    site.settle();
    const { device, setpoints } = site.seen[1];
    expect(setpoints).toEqual([1, 10]);
    const refused = [
      device.setMax(17),
      device.setMax(0.5),
      device.setMin(0),
      device.setMin("3"),
      device.setCost({}),
    ];
    expect(refused).toEqual(refused.map(() => false));
    for (const [call, amps] of [
      [() => device.setCost({ a: 1, b: -38 }), [9, 12, 9]],
      [() => device.setMin(14), [8, 14, 8]],
      [() => device.setMin(1) && device.setMax(4), [13, 4, 13]],
    ]) {
      expect(call()).toBe(true);
      site.settle();
      expect(site.amps()).toEqual(near(...amps));
    }
  });

  test.each([
    ["an exception in a timer of its own", (board) => board.onUncaught(Error("no sensor"))],
    ["a lack of memory", (board) => board.onErrorFlags(["LOW_MEMORY", "MEMORY"])],
  ])("after %s, the device is told its lowest and the board restarts", async (_name, fail) => {
    const site = boot(await built());
    site.settle();
    site.boards[1].onErrorFlags(["FIFO_FULL"]);
    expect(site.amps()).toEqual([10, 10, 10]);
    fail(site.boards[1]);
    expect(site.amps()).toEqual([10, 1, 10]);
    site.pass(4000);
    expect(site.boards.map(({ reboots }) => reboots)).toEqual([0, 1, 0]);
  });

  test("may use any name, for its own variables and for globals", async () => {
    const names = [..."abcdefghijklmnopqrstuvwxyz$_"];
    const code = `${names.map((name) => `let own${name} = 0;`).join("")}
      export function onSetpoint(amps: number) {
        ${names.map((name) => `seen.sum = ++own${name}; globalThis.${name} = 0;`).join("")}
        seen.setpoints.push(amps);
      }`;
    const [plan] = await built();
    const site = boot([plan, await programsOf(plan, { codeFile: scratchFile("names.ts", code) })]);
    site.settle();
    expect([site.amps(), site.seen[0].sum]).toEqual([[10, 10, 10], 2]);
  });
});

describe("an ESP32 in a site with a meter", () => {
  const meter = { topic: "mains", timeoutMs: 60_000, fallback: 12 };
  const agents = ["a", "b"].map((id) => ({ id, max: 16, minOn: 6, step: 1 }));
  const built = once(() => build({ total: 32, meter, agents }, WIFI));

  async function metered() {
    const site = boot(await built());
    site.pass(1000);
    site.publish("mains", "30");
    site.pass(10_000);
    expect(site.amps()).toEqual([15, 15]);
    return site;
  }

  test("closes its consoles and its access point, and sets its watchdog", async () => {
    const [board] = boot(await built()).boards;
    expect(board.closed).toEqual(["telnet off", "Bluetooth", "access point"]);
    expect(board.watchdog).toEqual({ timeoutS: 60, kicksItself: false });
  });

  test("kicks its watchdog only while steps end", async () => {
    const site = await metered();
    const [board] = site.boards;
    expect(site.nowMs - board.kickedMs).toBeLessThan(200);
    board.intervals[0].ring = () => {};
    site.pass(2000);
    expect(site.nowMs - board.kickedMs).toBeGreaterThan(1500);
  });

  test("lets a retained reading lower the total, but not raise it", async () => {
    const site = await metered();
    for (const reading of ["20", "32"]) {
      site.publish("mains", reading, true);
      site.pass(10_000);
      expect(site.amps()).toEqual([10, 10]);
    }
  });

  test.each([
    [0, 15],
    [20_000, 6],
  ])(
    "with a reading %i ms older, is at %i A before a dial that may take half a minute",
    async (olderMs, amps) => {
      const site = await metered();
      site.pass(olderMs);
      const [board] = site.boards;
      const dial = board.dial.bind(board);
      const atDials = [];
      board.dial = () => atDials.push(site.amps()[0]) && dial();
      board.socket.emit("close");
      site.pass(4000);
      expect(atDials).toEqual([amps]);
    },
  );

  test("dials again after a dial that fails with no event, and restarts if Wi-Fi never answers", async () => {
    const site = await metered();
    const [board] = site.boards;
    const dial = board.dial.bind(board);
    board.dial = () => Object.assign(dial(), { frozen: board.dialedMs.length < 3 });
    board.socket.emit("close");
    site.pass(10_000);
    expect(board.socket.sent.map(({ cmd }) => cmd)).toContain("subscribe");
    board.joinWifi = () => {};
    site.unreachable = true;
    board.socket.emit("close");
    site.pass(500_000);
    expect([board.reboots, board.printed.at(-1)]).toEqual([1, "Restarting: Error: Wi-Fi is stuck"]);
  });
});

test.each([
  [0, 3, "0"],
  [12_500, 3, "12.5"],
  [-7, 3, "-0.007"],
  [16_000, 3, "16"],
  [999_999_999_999_999, 14, "9.99999999999999"],
  [12, -2, "1200"],
  [0, -2, "0"],
])("%i units with %i decimals are printed as %s", (units, decimals, text) => {
  expect(decimalText(units, decimals)).toBe(text);
});
