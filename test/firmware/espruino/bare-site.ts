/** Final programs in bare JavaScript contexts that have only what Espruino has, on a simulated clock and broker. */
import { createContext, runInContext } from "node:vm";
import { generate, parser } from "mqtt-packet";
import { programBuilder } from "../../../deploy/build/program.ts";
import { unpack } from "../../../firmware/wire/packing.ts";
import { unseal } from "../../../firmware/wire/seal.ts";
import { ledgerPlanOf } from "../../../plan/ledger-plan.ts";
import { readReport } from "../../../protocol/agent-report.ts";
import { isSettled } from "../../../protocol/audit.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { topicsOf } from "../../../protocol/topics.ts";
import { readReport as readFirstReport } from "../../../protocol/v1/agent-report.ts";
import { isSettled as isFirstSettled } from "../../../protocol/v1/audit.ts";
import { topicsOf as firstTopicsOf } from "../../../protocol/v1/topics.ts";

/** How a host reads a fleet of the plan's version. */
export function protocolOf(plan) {
  if (plan.scenario.version !== 2) {
    return {
      topics: firstTopicsOf(plan),
      read: (index, payload) => readFirstReport(plan, index, unpack(payload.toString("latin1"))),
      isSettled: (reports) => isFirstSettled(plan, reports),
    };
  }
  const ledger = ledgerPlanOf(plan);
  return {
    topics: topicsOf(plan),
    read: (index, payload) =>
      readReport(ledger, index, unseal(CRC, ledger.planId, payload.toString("latin1"))),
    isSettled: (reports) => isSettled(ledger, reports),
  };
}

const STEP_MS = 10;
const STRIP = `
  const keep = (object, names) => {
    for (const name of Object.getOwnPropertyNames(object)) if (!names.includes(name)) Reflect.deleteProperty(object, name);
  };
  keep(Math, "abs ceil floor max min".split(" "));
  keep(Number, []);
  for (const name of "Map Set WeakMap WeakSet BigInt Symbol Proxy Reflect Intl console".split(" ")) delete globalThis[name];`;

function matches(filter, topic) {
  const [wanted, levels] = [filter.split("/"), topic.split("/")];
  return wanted.length === levels.length && wanted.every((level, i) => level === "+" || level === levels[i]);
}

class Board {
  flash = new Map();
  trashBytes = 0;
  printed = [];
  dialedMs = [];
  closed = [];
  /** Until when the board is at work, and so does nothing else. */
  busyUntilMs = 0;
  /** Seconds added to the board's own clock. */
  clockShift = 0;
  reboots = 0;

  constructor(site, program) {
    Object.assign(this, { site, program });
  }

  powerOn(globals = {}) {
    const intervals = [];
    const timer = (ring, everyMs, isOnce) =>
      intervals.push({ ring, everyMs, isOnce, dueMs: this.nowMs() + everyMs });
    const modules = {
      net: { connect: () => this.dial() },
      Storage: {
        read: (name) => this.flash.get(name),
        write: (name, bytes) => {
          this.trashBytes += this.flash.get(name)?.length ?? 0;
          return this.flashFails || this.flash.set(name, bytes);
        },
        getStats: () => ({ trashBytes: this.trashBytes }),
        compact: () => Object.assign(this, { trashBytes: 0 }),
      },
      Wifi: { connect: (...args) => this.joinWifi(...args), stopAP: () => this.closed.push("access point") },
      TelnetServer: { setOptions: ({ mode }) => this.closed.push(`telnet ${mode}`) },
    };
    this.intervals = intervals;
    this.context = createContext({
      require: (name) => modules[name],
      print: (...values) => this.printed.push(values.join(" ")),
      getTime: () => this.nowMs() / 1000 + this.clockShift,
      setInterval: (ring, everyMs) => timer(ring, everyMs, false),
      setTimeout: (ring, delayMs) => timer(ring, delayMs, true),
      changeInterval: (id, everyMs) =>
        Object.assign(intervals[id - 1], { everyMs, dueMs: this.nowMs() + everyMs }),
      process: { on: (_event, listener) => Object.assign(this, { onUncaught: listener }) },
      E: {
        hwRand: () => 4,
        toArrayBuffer: (bytes) => Buffer.from(bytes, "latin1"),
        CRC32: CRC.checksum,
        on: (_event, listener) => Object.assign(this, { onErrorFlags: listener }),
        enableWatchdog: (timeoutS, kicksItself) =>
          Object.assign(this, { watchdog: { timeoutS, kicksItself } }),
        kickWatchdog: () => Object.assign(this, { kickedMs: this.nowMs() }),
        reboot: () => {
          this.reboots++;
          this.powerOff();
        },
      },
      ...globals,
    });
    runInContext(`{${STRIP}}`, this.context);
    this.run(() => runInContext(this.program, this.context));
  }

  nowMs() {
    return Math.max(this.busyUntilMs, this.site.nowMs);
  }

  /** As Espruino, which goes on after an exception, also after one in its listener. */
  run(code) {
    try {
      code();
    } catch (error) {
      try {
        this.onUncaught(error);
      } catch (again) {
        this.printed.push(`Uncaught ${again}`);
      }
    }
  }

  ringTimers(onlyTimeouts = false) {
    for (const timer of [...(this.intervals ?? [])]) {
      if (this.site.nowMs < Math.max(timer.dueMs, this.busyUntilMs) || (onlyTimeouts && !timer.isOnce))
        continue;
      timer.dueMs = this.site.nowMs + timer.everyMs;
      if (timer.isOnce) this.intervals.splice(this.intervals.indexOf(timer), 1);
      this.run(timer.ring, timer);
    }
  }

  powerOff() {
    this.intervals = [];
    if (this.socket) this.socket.clsNow = true;
  }

  dial() {
    this.dialedMs.push(this.site.nowMs);
    if (this.site.unreachable) throw new Error("Unable to locate host");
    const handlers = {};
    const packets = parser();
    const socket = {
      filters: [],
      sent: [],
      on: (event, handler) => Object.assign(handlers, { [event]: handler }),
      write: (bytes) => {
        if (socket.clsNow) throw new Error("This socket is closed");
        socket.writtenBytes = (socket.writtenBytes ?? 0) + bytes.length;
        if (socket.frozen) return;
        this.site.queue.push(
          () => packets.parse(Buffer.from(bytes, "latin1")),
          () => handlers.drain.call(socket),
        );
      },
      emit: (event, data) => this.run(() => handlers[event].call(socket, data)),
      answer: (packet) => {
        const bytes = generate(packet).toString("latin1");
        this.site.queue.push(() => socket.clsNow || socket.frozen || socket.emit("data", bytes));
      },
    };
    packets.on("packet", (packet) => this.site.serve(socket, packet));
    this.socket = socket;
    return socket;
  }
}

export class BareSite {
  nowMs = 0;
  queue = [];
  reports = [];
  returnCode = 0;

  constructor(plan, programs) {
    this.plan = plan;
    this.protocol = protocolOf(plan);
    this.topics = this.protocol.topics;
    this.boards = programs.map((program) => new Board(this, program));
  }

  serve(socket, packet) {
    socket.sent.push(packet);
    if (packet.cmd === "connect") socket.answer({ cmd: "connack", returnCode: this.returnCode });
    if (packet.cmd === "pingreq") socket.answer({ cmd: "pingresp" });
    if (packet.cmd === "publish") this.publish(packet.topic, packet.payload);
    if (packet.cmd !== "subscribe") return;
    socket.filters = packet.subscriptions.map(({ topic }) => topic);
    socket.answer({
      cmd: "suback",
      messageId: packet.messageId,
      granted: socket.filters.map(() => this.granted ?? 0),
    });
  }

  publish(topic, payload, retain = false) {
    const from = this.plan.scenario.agents.findIndex((_, index) => topic === this.topics.report(index));
    if (from >= 0) this.reports[from] = this.protocol.read(from, payload);
    for (const { socket } of this.boards) {
      if (socket?.filters.some((filter) => matches(filter, topic)))
        socket.answer({ cmd: "publish", topic, payload, retain });
    }
  }

  pass(durationMs) {
    for (const endMs = this.nowMs + durationMs; this.nowMs < endMs; this.nowMs += STEP_MS) {
      for (const act of this.queue.splice(0)) act();
      for (const board of this.boards) board.ringTimers();
    }
  }

  settle() {
    this.pass(3000);
    for (let i = 0; !this.protocol.isSettled(this.reports); i++) {
      if (i > 300) throw new Error("The fleet did not settle.");
      this.pass(1000);
    }
  }

  get setpoints() {
    return this.reports.map((report) => report.setpointUnits);
  }
}

export async function programsOf(plan, options = {}) {
  const brokerOf = () => ({ url: "mqtt://broker.example:1883" });
  const build = await programBuilder(plan, { board: "linux", brokerOf, ...options });
  const programs = [];
  for (const index of plan.scenario.agents.keys()) programs.push((await build(index)).text);
  return programs;
}

/** Any first byte, and a body behind its length. */
export function packetOf(first, body) {
  const digits = [body.length % 128];
  for (let rest = body.length >> 7; rest; rest >>= 7) digits.push(rest % 128);
  return (
    String.fromCharCode(first, ...digits.map((digit, i) => digit + (i < digits.length - 1 ? 128 : 0))) + body
  );
}
