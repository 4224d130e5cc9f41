/** Final programs in bare JavaScript contexts that have only what Espruino has, on a simulated clock and broker. */
import { createContext, runInContext } from "node:vm";
import { generate, parser } from "mqtt-packet";
import { programBuilder } from "../../../deploy/build/program.ts";
import { unpack } from "../../../firmware/wire/packing.ts";
import { readReport } from "../../../protocol/v1/agent-report.ts";
import { isSettled } from "../../../protocol/v1/audit.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";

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
  printed = [];
  dialedMs = [];
  /** Seconds added to the board's own clock. */
  clockShift = 0;
  reboots = 0;

  constructor(site, program) {
    Object.assign(this, { site, program });
  }

  powerOn(globals = {}) {
    const { site } = this;
    const intervals = [];
    const modules = {
      net: { connect: () => this.dial() },
      Storage: {
        read: (name) => this.flash.get(name),
        write: (name, bytes) => this.flashFails || this.flash.set(name, bytes),
      },
      Wifi: { connect: (...args) => this.joinWifi(...args) },
    };
    this.intervals = intervals;
    this.context = createContext({
      require: (name) => modules[name],
      print: (...values) => this.printed.push(values.join(" ")),
      getTime: () => site.nowMs / 1000 + this.clockShift,
      setInterval: (ring, everyMs) => intervals.push({ ring, everyMs, dueMs: site.nowMs + everyMs }),
      E: {
        hwRand: () => 4,
        reboot: () => {
          this.reboots++;
          this.powerOff();
        },
      },
      ...globals,
    });
    runInContext(`{${STRIP}}`, this.context);
    runInContext(this.program, this.context);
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
      emit: (event, data) => handlers[event].call(socket, data),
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
    this.topics = topicsOf(plan);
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
    const [from, leaf] = topic.split("/").slice(3);
    if (leaf === "report")
      this.reports[from] = readReport(this.plan, Number(from), unpack(payload.toString("latin1")));
    for (const { socket } of this.boards) {
      if (socket?.filters.some((filter) => matches(filter, topic)))
        socket.answer({ cmd: "publish", topic, payload, retain });
    }
  }

  pass(durationMs) {
    for (const endMs = this.nowMs + durationMs; this.nowMs < endMs; this.nowMs += STEP_MS) {
      for (const act of this.queue.splice(0)) act();
      for (const interval of this.boards.flatMap((board) => board.intervals ?? [])) {
        if (this.nowMs < interval.dueMs) continue;
        interval.dueMs = this.nowMs + interval.everyMs;
        interval.ring();
      }
    }
  }

  settle() {
    this.pass(3000);
    for (let i = 0; !isSettled(this.plan, this.reports); i++) {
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
