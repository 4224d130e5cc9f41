/** The trio on a made-up clock with fixed lives, so that every byte that its agents send or store is repeatable. */
import { TRIO, TRIO_IDS } from "./fleets.ts";

const TICK_MS = 10;
const CHANGE_MS = 1400;
const END_MS = 2000;
const SET_TOTAL = 2;

/** A line for each frame, command, report and record. `code` holds the functions of one build that it names. */
export async function transcriptOf(code) {
  const plan = code.makePlan(await code.loadScenario(TRIO, {}));
  const lines = [];
  const note = (what, bytes) => lines.push(`${what} ${Buffer.from(bytes, "latin1").toString("hex")}`);
  const settings = TRIO_IDS.map((_, index) => code.settingsOf(plan, index));
  const inTransit = [];
  const agents = settings.map((own, from) => {
    const port = {
      sendFrame(place, frame) {
        note(`frame ${from}/${own.neighbors[place]}`, frame);
        inTransit.push({ from, to: own.neighbors[place], frame });
      },
      sendReport: (fields) => note(`report ${from}`, code.pack(fields)),
      storeRecord: (slot, record) => note(`record ${from}/${slot}`, record),
      applySetpoint() {},
    };
    return code.startAgent(own, code.partsOf(plan, from), port, [], 1_000_003 * (from + 1), 0);
  });
  for (let nowMs = 0; nowMs <= END_MS; nowMs += TICK_MS) {
    if (nowMs === CHANGE_MS) {
      const { planId, keeper } = settings[0];
      const command = code.pack([1, planId, SET_TOTAL, 0, 15 * 10 ** plan.scale.decimals]);
      note(`command ${keeper}`, command);
      code.receiveCommand(agents[keeper], command, nowMs);
    }
    for (const { from, to, frame } of inTransit.splice(0)) {
      code.receiveFrame(agents[to], settings[to].neighbors.indexOf(from), frame, nowMs);
    }
    for (const agent of agents) if (agent.wakeMs <= nowMs) code.tick(agent, nowMs);
  }
  return `${lines.join("\n")}\n`;
}
