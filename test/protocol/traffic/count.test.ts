import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "mqtt-packet";
import { expect, test, vi } from "vitest";
import { startFleet } from "../../../deploy/host/fleet.ts";
import { unpack } from "../../../firmware/wire/packing.ts";
import { unseal } from "../../../firmware/wire/seal.ts";
import { ledgerPlanOf } from "../../../plan/ledger-plan.ts";
import { readReport } from "../../../protocol/agent-report.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { TrafficCount } from "../../../protocol/traffic/count.ts";
import { PING_BYTES, publishBytes } from "../../../protocol/traffic/packets.ts";
import { readReport as readFirstReport } from "../../../protocol/v1/agent-report.ts";
import { planOf, wishScenario } from "../../support/fleets/fleets.ts";
import { startCountingProxy } from "../../support/live/counting-proxy.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";

test("a PUBLISH is as long as a client makes it, on both sides of each step in its header", () => {
  for (const rest of [3, 127, 128, 16383, 16384, 2 ** 21 - 1, 2 ** 21]) {
    const packet = generate({ cmd: "publish", topic: "t", payload: Buffer.alloc(rest - 3) });
    expect(publishBytes(1, rest - 3)).toBe(packet.length);
  }
});

const READERS = {
  1: (plan, index, bytes) => readFirstReport(plan, index, unpack(bytes)),
  2: (plan, index, bytes) => readReport(ledgerPlanOf(plan), index, unseal(CRC, plan.fleet.planId, bytes)),
};

test.concurrent.for([1, 2])(
  "told what live version %i boards send, the count is what passed through Mosquitto's sockets, to the byte",
  async (version, context) => {
    const plan = planOf(wishScenario([5, 40, 20], 60, { version, name: "Süd", timing: { storeMs: 40 } }));
    // On a slow machine a board would speak before its neighbors listen, and the broker would send fewer copies.
    const proxy = await startCountingProxy((await startMosquitto(context)).port, { subscribers: 3 });
    const stateFolder = mkdtempSync(join(tmpdir(), "sumkeep-count-"));
    const fleet = await startFleet(plan, { broker: { url: proxy.url }, engine: "node", stateFolder });
    context.onTestFinished(async () => {
      await fleet.stop();
      proxy.stop();
      rmSync(stateFolder, { recursive: true, force: true });
    });

    await vi.waitFor(
      () => {
        const count = new TrafficCount(plan);
        const reports = [];
        // The first connection only tries the broker.
        const passages = proxy.passages.filter(({ connection }) => connection > 0);
        let pings = 0;
        for (const { packet, toBroker } of passages) {
          if (packet.cmd === "connect") count.addConnection(Number(packet.clientId.at(-1)));
          if (packet.cmd === "pingreq") pings++;
          if (packet.cmd !== "publish" || !toBroker) continue;
          const [from, leaf] = packet.topic.split("/").slice(version === 1 ? 3 : 1);
          const bytes = packet.payload.toString("latin1");
          if (/^r/.test(leaf)) {
            reports[from] = READERS[version](plan, Number(from), bytes);
            count.addReport(Number(from), count.wire.reportBytes(reports[from]));
          } else if (!packet.retain) count.addFrame(Number(from), leaf && Number(leaf), bytes);
        }
        context
          .expect(reports.map((report) => report.atRest && report.round > 0))
          .toEqual([true, true, true]);
        const seen = passages.reduce((all, { bytes }) => all + bytes, 0);
        context.expect(count.totals().socketBytes + pings * PING_BYTES).toBe(seen);
      },
      { timeout: 500_000, interval: 100 },
    );
  },
);
