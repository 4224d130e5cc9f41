import { join } from "node:path";
import { parser } from "mqtt-packet";
import { expect, test } from "vitest";
import { isSettled } from "../../../../protocol/v1/audit.ts";
import { loadScenario } from "../../../../scenario/load.ts";
import { root } from "../../../support/cli.ts";
import { planOf } from "../../../support/fleets/fleets.ts";
import { simulate } from "../../../support/live/watch.ts";
import { BareSite, programsOf } from "../bare-site.ts";

/** Powers on a board that needs this long for each packet it sends. Meanwhile, all that comes must wait. */
function powerOnSlow(board, packetMs) {
  const dial = board.dial.bind(board);
  board.dial = () => {
    const socket = dial();
    const { write } = socket;
    const packets = parser().on("packet", () => {
      board.busyUntilMs = board.nowMs() + packetMs;
    });
    socket.write = (bytes) => {
      packets.parse(Buffer.from(bytes, "latin1"));
      write(bytes);
    };
    return socket;
  };
  board.powerOn();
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
  for (const [i, board] of site.boards.entries()) powerOnSlow(board, packetMs[i]);
  while (!isSettled(plan, site.reports) && site.nowMs < 200_000) site.pass(1000);
  expect(site.reports.map((report) => [report.epoch, report.shareUnits])).toEqual(
    simulate(plan).shares.map((units) => [1, units]),
  );
  expect(isSettled(plan, site.reports)).toBe(true);
});
