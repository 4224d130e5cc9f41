import { tick } from "../../../firmware/agent.ts";
import { giveLife, startAgent } from "../../../firmware/boot.ts";
import { receiveCommand, receiveFrame } from "../../../firmware/receive.ts";
import { seal } from "../../../firmware/wire/seal.ts";
import { settingsOf } from "../../../plan/agent-settings.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import { CRC } from "../../../protocol/checksum.ts";
import { topicsOf } from "../../../protocol/topics.ts";

/**
 * Two version 2 agents with lives of 1000 and 2000, on a link that takes 1 ms. `sent` gets each message as
 * [ms, topic, bytes]. `tamper` may change a frame on its way.
 */
export function startPair(plan, { slots = [[], []], tamper = (frame, _sender) => frame } = {}) {
  const topics = topicsOf(plan);
  const pair = { nowMs: 0, sent: [], slots, setpoints: [] };
  let underWay = [];
  pair.agents = [0, 1].map((i) => {
    const send = (topic, frame) => {
      pair.sent.push([pair.nowMs, topic, frame]);
      underWay.push([1 - i, tamper(frame, pair.agents[i])]);
    };
    const port = {
      broadcast: (frame) => send(topics.broadcast(i), frame),
      sendFrame: (_place, frame) => send(topics.link(i, 1 - i), frame),
      sendReport: (fields) =>
        pair.sent.push([pair.nowMs, topics.report(i), seal(CRC, plan.fleet.planId, fields)]),
      storeRecord: (slot, record) => (slots[i][slot] = record),
      applySetpoint: (units) => (pair.setpoints[i] = units),
      checksum: CRC.checksum,
    };
    const agent = startAgent(settingsOf(plan, i), partsOf(plan, i), port, slots[i], 0);
    giveLife(agent, 1000 * (i + 1));
    return agent;
  });
  pair.command = (index, bytes) => receiveCommand(pair.agents[index], bytes, pair.nowMs);
  pair.runTo = (endMs) => {
    for (; pair.nowMs < endMs; pair.nowMs++) {
      const arrived = underWay;
      underWay = [];
      for (const [to, frame] of arrived)
        receiveFrame(pair.agents[to], pair.agents[to].links[0], frame, pair.nowMs);
      for (const agent of pair.agents) if (agent.wakeMs <= pair.nowMs) tick(agent, pair.nowMs);
    }
    return pair;
  };
  return pair;
}
