/**
 * Counts instructions with Valgrind. A fleet first runs on a simulated clock, and all that reaches one board is noted.
 * The real interpreter then gets the same events, so the count does not depend on how fast the machine is.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findEspruino } from "../../deploy/host/espruino-process.ts";
import type { Plan } from "../../plan/plan.ts";
import { CRC } from "../../protocol/checksum.ts";
import { BareSite } from "../../test/firmware/espruino/bare-site.ts";

const ROUNDS = 4;
const MARK = "E.reverseByte(0);";

/** Timers, the clock and the socket are stand-ins, and native as the real ones are. */
const PRELUDE = `
global.replay = { timers: [], once: [], sent: [], at: function (s) { global.getTime = Math.abs.bind(0, s); } };
replay.socket = { write: replay.sent.push.bind(replay.sent), on: function (event, listener) { replay[event] = listener; } };
replay.modules = { net: { connect: function () { return replay.socket; } }, Storage: require("Storage") };
global.require = function (name) { return replay.modules[name]; };
global.setInterval = replay.timers.push.bind(replay.timers);
global.setTimeout = replay.once.push.bind(replay.once);
global.changeInterval = E.hwRand = Math.abs.bind(0, 4);
replay.at(0);
`;

const quoted = (bytes: string): string =>
  `"${bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`)}"`;

/** The script of the first board's events, and all that it wrote. */
function record(plan: Plan, programs: string[], framesAtOnce: boolean): { script: string; sent: string } {
  const site = new BareSite(plan, programs);
  const [board] = site.boards;
  const lines: string[] = [];
  let [sent, held, isFrozen] = ["", "", false];
  const note = (call: string): number => lines.push(`replay.at(${site.nowMs}/1000);${call}`);
  let release = (): void => {};
  const dial = board.dial.bind(board);
  board.dial = () => {
    const socket = dial();
    const { write, on, emit } = socket;
    socket.write = (bytes: string) => {
      sent += bytes;
      write(bytes);
    };
    socket.on = (event: string, listener: (piece?: string) => void) =>
      on(event, (piece?: string) => {
        note(`replay.${event}.call(replay.socket,${quoted(piece ?? "")});`);
        listener.call(socket, piece);
      });
    socket.emit = (event: string, piece: string) => {
      if (isFrozen && framesAtOnce) held += piece;
      else {
        emit(event, piece);
        if (isFrozen) ringOnce();
      }
    };
    release = () => {
      if (held) emit("data", held);
      held = "";
    };
    return socket;
  };
  for (const each of site.boards) each.powerOn();
  const timers = [...board.intervals];
  const run = board.run.bind(board);
  board.run = (code: () => void, timer?: { isOnce: boolean }) => {
    if (timer)
      note(
        timer.isOnce
          ? "replay.once.splice(0,2)[0].call();"
          : `replay.timers[${2 * timers.indexOf(timer)}].call();`,
      );
    run(code);
  };
  const ringOnce = (): void => board.ringTimers(true);
  const roundsSent = (): number =>
    board.socket?.sent.filter(({ payload }) => payload?.length === plan.fleet.frameBytes).length /
    (plan.scenario.version === 2 ? 1 : programs.length - 1);
  const runFrozen = (rounds: number): void => {
    for (const end = roundsSent() + rounds; roundsSent() < end; ) {
      for (const act of site.queue.splice(0)) act();
      release();
      for (const each of site.boards) each.ringTimers(true);
    }
  };
  while (!(roundsSent() > 12)) site.pass(10);
  // The clock stands still, so that the count holds no report, record or idle poll.
  isFrozen = true;
  runFrozen(3);
  lines.push(MARK);
  runFrozen(ROUNDS);
  lines.push(MARK);
  return { script: lines.join("\n"), sent };
}

/** Of all the JavaScript that the hub of a star runs. A board that is slower than its neighbors gets `framesAtOnce`. */
export function instructionsPerRound(plan: Plan, programs: string[], framesAtOnce: boolean): number {
  const { script, sent } = record(plan, programs, framesAtOnce);
  const folder = mkdtempSync(join(tmpdir(), "sumkeep-"));
  try {
    writeFileSync(
      join(folder, "replay.js"),
      `${PRELUDE}${programs[0]}\n${script}\nprint("sum",E.CRC32(replay.sent.join(""))>>>0);quit();`,
    );
    const flags = "--toggle-collect=jswrap_function_apply_or_call --dump-before=jswrap_espruino_reverseByte";
    const { stdout, error } = spawnSync(
      "valgrind",
      ["--tool=callgrind", "--callgrind-out-file=counts", ...flags.split(" "), findEspruino(), "replay.js"],
      { cwd: folder, encoding: "utf8" },
    );
    if (error) throw new Error("Counting instructions needs Valgrind.");
    if (!stdout.includes(`sum ${CRC.checksum(sent)}`))
      throw new Error(
        `The interpreter did not send what Node did:\n${stdout.replace(/^(.{200}).*/gm, "$1")}`,
      );
    return Number(/^totals: (\d+)/m.exec(readFileSync(join(folder, "counts.2"), "utf8"))?.[1]) / ROUNDS;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
