import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { planFile } from "../../../../cli/options.ts";
import { PUBLISH, publishPacket } from "../../../../firmware/espruino/mqtt/packets.ts";
import { SET_TOTAL } from "../../../../firmware/v1/ledger/commands.ts";
import { FORMAT, pack } from "../../../../firmware/wire/packing.ts";
import { totalOf } from "../../../../protocol/v1/audit.ts";
import { root } from "../../../support/cli.ts";
import { simulate } from "../../../support/live/watch.ts";
import { BareSite, packetOf, programsOf } from "../bare-site.ts";

const plan = await planFile(join(root, "test/release/fixtures/examples/cpu.json"), {});
const programs = await programsOf(plan);

function settledSite() {
  const site = new BareSite(plan, programs);
  for (const board of site.boards) board.powerOn();
  site.settle();
  return site;
}

function loneBoard(settings = {}, program = programs[0]) {
  const site = Object.assign(new BareSite(plan, [program]), settings);
  site.boards[0].powerOn();
  return [site, site.boards[0]];
}

describe("the final programs, in a bare context", () => {
  test("end on the simulator's integers", () => {
    const site = settledSite();
    const { shares, rounds } = simulate(plan);
    expect(site.setpoints).toEqual(shares);
    expect(site.reports.map((report) => report.round)).toEqual(shares.map(() => rounds));
    expect(site.boards[3].printed.at(-1)).toBe(`setpoint ${shares[3]}e-3`);
  });

  test("are at most 12 KB each", () => {
    expect(programs).toHaveLength(12);
    expect(Math.max(...programs.map((program) => Buffer.byteLength(program)))).toBeLessThanOrEqual(12_000);
  });

  test("send each round's gradient in a payload of at most 3 bytes", () => {
    const site = settledSite();
    for (const [index, board] of site.boards.entries()) {
      const topic = site.topics.link(index, (index + 1) % 12);
      const short = board.socket.sent.filter((sent) => sent.topic === topic && sent.payload.length <= 3);
      expect(short).toHaveLength(site.reports[index].round);
    }
  });

  test("send only heartbeats once settled, and write no flash", () => {
    const site = settledSite();
    const [board] = site.boards;
    const [flash, beats] = [new Map(board.flash), 8];
    board.socket.sent.length = 0;
    site.pass(beats * plan.fleet.heartbeatMs);
    const count = (test) => board.socket.sent.filter(test).length;
    expect(count(({ payload }) => payload?.length === plan.fleet.frameBytes)).toBe(0);
    expect(count(({ cmd }) => cmd === "pingreq")).toBeLessThanOrEqual(beats);
    expect(count(({ topic }) => topic === site.topics.report(0))).toBeLessThanOrEqual(beats);
    expect(count(({ topic }) => topic === site.topics.link(0, 1))).toBeLessThanOrEqual(2 * beats);
    expect(board.flash).toEqual(flash);
  });

  test("take a plain total, retained or not, but no retained command", () => {
    const site = settledSite();
    const command = Buffer.from(pack([FORMAT, plan.fleet.planId, SET_TOTAL, 0, 600_000]), "latin1");
    const totalAfter = (...message) => {
      site.publish(...message);
      site.settle();
      expect(site.setpoints.reduce((sum, units) => sum + units)).toBe(totalOf(site.reports[0]));
      return totalOf(site.reports[0]);
    };
    expect(totalAfter(site.topics.command(0), command, true)).toBe(563_000);
    expect(totalAfter(site.topics.command(0), command)).toBe(600_000);
    expect(totalAfter(site.topics.total, "400.1239", true)).toBe(400_123);
    for (const text of ["unavailable", "9".repeat(400), "9".repeat(5000)])
      expect(totalAfter(site.topics.total, text)).toBe(400_123);
  });

  test("move no share for any noise from the broker", () => {
    const site = settledSite();
    const before = site.setpoints;
    const [board] = site.boards;
    const bytes = fc.uint8Array({ maxLength: 60 }).map((values) => Buffer.from(values).toString("latin1"));
    // A payload of a usual frame's length is a valid frame, and so is left out.
    const payload = bytes.filter((text) => text.length !== plan.fleet.frameBytes);
    const topic = fc.constantFrom(
      site.topics.link(1, 0),
      site.topics.link(5, 0),
      site.topics.command(0),
      "",
      "/",
    );
    const noise = fc.oneof(
      bytes,
      fc.tuple(fc.integer({ min: 0, max: 255 }), bytes).map(([first, body]) => packetOf(first, body)),
      fc.tuple(topic, payload).map(([name, text]) => publishPacket(PUBLISH, name, text)),
    );
    for (const piece of fc.sample(noise, { seed: 311, numRuns: 600 })) {
      board.socket.emit("data", piece);
      // What is left of the noise would swallow the start of the next packet.
      if (!board.socket.clsNow) board.socket.emit("close");
      site.pass(500);
    }
    site.pass(plan.fleet.heartbeatMs);
    site.settle();
    expect(site.setpoints).toEqual(before);
    expect(board.reboots).toBe(0);
  });

  test.each([3600, -3600])("lose no link when the clock jumps by %i s", (seconds) => {
    const site = settledSite();
    const [board] = site.boards;
    const { epoch, number } = site.reports[0];
    board.clockShift = seconds;
    site.pass(2.5 * plan.fleet.heartbeatMs);
    expect([site.reports[0].epoch, board.dialedMs.length]).toEqual([epoch, 1]);
    expect(site.reports[0].number - number).toBe(2);
  });

  test("restart a board whose flash does not hold what was written, before it has announced anything", () => {
    const site = settledSite();
    const [keeper] = site.boards;
    keeper.flashFails = true;
    site.publish(site.topics.total, "700");
    site.pass(5000);
    expect(keeper.printed.slice(-2)).toEqual(["Restarting: Error: flash write failed", "setpoint 0e-3"]);
    expect(keeper.reboots).toBe(1);
    expect(site.reports.map(totalOf)).toEqual(site.reports.map(() => 563_000));
  });
});

describe("a board's client", () => {
  test("connects with a clean session and a retained will, and keeps its report retained", () => {
    const [site, board] = loneBoard();
    site.pass(2000);
    const [connect, subscribe, online] = board.socket.sent;
    expect(connect).toMatchObject({ protocolVersion: 4, clean: true, keepalive: 20 });
    expect(connect.clientId).toMatch(/^[0-9a-z]{1,23}$/);
    expect(connect.will).toEqual({
      topic: site.topics.online(0),
      payload: Buffer.from("0"),
      qos: 0,
      retain: true,
    });
    expect(subscribe.subscriptions).toEqual(
      [site.topics.inbox(0), site.topics.total].map((topic) => ({ topic, qos: 0 })),
    );
    expect(online).toMatchObject({ topic: site.topics.online(0), payload: Buffer.from("1"), retain: true });

    board.socket.emit("close");
    site.pass(700);
    expect(board.dialedMs).toHaveLength(2);
    expect(board.socket.sent.find(({ topic }) => topic === site.topics.report(0))).toMatchObject({
      retain: true,
    });
  });

  test("draws a new life at each boot, though its random numbers repeat and its flash is wiped", () => {
    const [site, board] = loneBoard();
    const lives = new Set();
    for (let boot = 0; boot < 5; boot++) {
      site.pass(2000);
      lives.add(site.reports[0].life);
      board.powerOff();
      board.flash.clear();
      board.powerOn();
    }
    expect(lives.size).toBe(5);
  });

  test.each([
    [{ returnCode: 4 }, "MQTT: refused: login"],
    [{ returnCode: 5 }, "MQTT: refused: not authorized"],
    [{ granted: 128 }, "MQTT: refused: topic"],
    [{ unreachable: true }, "MQTT: Error: Unable to locate host"],
  ])("tells the cause of %j, and backs off", (settings, line) => {
    const [site, board] = loneBoard(settings);
    site.pass(70_000);
    expect(board.printed.at(-1)).toBe(line);
    const gapsS = board.dialedMs.slice(1).map((atMs, i) => Math.floor((atMs - board.dialedMs[i]) / 250) / 4);
    expect(gapsS).toEqual([0.25, 0.5, 1, 2, 4, 8, 16, 16, 16]);
  });

  test("gives up a connection that is dead but not closed, and drops what it cannot send", () => {
    const [site, board] = loneBoard();
    site.pass(1000);
    const dead = Object.assign(board.socket, { frozen: true, writtenBytes: 0 });
    site.pass(plan.fleet.heartbeatMs + plan.fleet.timeoutMs);
    expect(board.printed).toContain("MQTT: no answer");
    expect(dead.clsNow).toBe(true);
    expect(dead.writtenBytes).toBeLessThan(1500);
    dead.emit("close");
    site.pass(1000);
    expect(board.dialedMs).toHaveLength(2);
  });

  test("joins Wi-Fi first, again after a failure, and logs in with any password", async () => {
    const secret = 'pä"ss$&\\`{x}';
    const brokerOf = () => ({ url: "mqtt://broker.example:1883", username: "ü", password: secret });
    const [program] = await programsOf(plan, {
      board: "esp32",
      brokerOf,
      wifi: { name: "Café", password: secret },
    });
    const [site, board] = loneBoard({}, program);
    const joins = [];
    board.joinWifi = (name, { password }, done) => {
      joins.push([name, password].map((bytes) => Buffer.from(bytes, "latin1").toString()));
      done(joins.length < 2 ? "bad password" : null);
    };
    site.pass(2000);
    expect(joins).toEqual([
      ["Café", secret],
      ["Café", secret],
    ]);
    expect(board.printed).toContain("MQTT: no Wi-Fi: bad password");
    expect(board.socket.sent[0]).toMatchObject({ username: "ü", password: Buffer.from(secret) });
  });
});
