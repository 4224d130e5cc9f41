import { join } from "node:path";
import { expect, test } from "vitest";
import { isSettled } from "../../../protocol/v1/audit.ts";
import { loadScenario } from "../../../scenario/load.ts";
import { root } from "../../support/cli.ts";
import { planOf } from "../../support/fleets.ts";
import { simulate } from "../../support/watch.ts";
import { BareSite, programsOf } from "./bare-site.ts";

/** Powers on a board that needs this long for each packet it sends. Meanwhile, all that comes must wait. */
function powerOnSlow(site, board, packetMs) {
  const inbox = [];
  let freeMs = 0;
  const dial = board.dial.bind(board);
  board.dial = () => {
    const socket = dial();
    const { write, emit } = socket;
    socket.write = (bytes) => {
      freeMs = Math.max(freeMs, site.nowMs) + packetMs;
      write(bytes);
    };
    socket.emit = (...event) => inbox.push(() => emit(...event));
    return socket;
  };
  board.powerOn({ getTime: () => Math.max(freeMs, site.nowMs) / 1000 });
  const [poll] = board.intervals;
  const { ring } = poll;
  poll.ring = () => freeMs > site.nowMs || ring();
  function work() {
    while (inbox.length && freeMs <= site.nowMs) inbox.shift()();
  }
  board.intervals.push({ ring: work, everyMs: 0, dueMs: 0 });
}

test.each([
  ["slow boards, on the default timers,", [150, 150, 150, 150, 150], undefined],
  ["fast boards and a slow one, on patient timers,", [0, 0, 300, 0, 0], { retryMs: 3000, timeoutMs: 30_000 }],
])("%s do not swamp each other, and end on the simulator's integers", async (_name, packetMs, timing) => {
  const { scenario } = await loadScenario(join(root, "test/release/fixtures/examples/chargers.csv"), {
    total: "50",
  });
  const plan = planOf({ ...scenario, timing });
  const site = new BareSite(plan, await programsOf(plan));
  for (const [i, board] of site.boards.entries()) powerOnSlow(site, board, packetMs[i]);
  while (!isSettled(plan, site.reports) && site.nowMs < 200_000) site.pass(1000);
  expect(site.reports.map((report) => [report.epoch, report.shareUnits])).toEqual(
    simulate(plan).shares.map((units) => [1, units]),
  );
  expect(isSettled(plan, site.reports)).toBe(true);
});
