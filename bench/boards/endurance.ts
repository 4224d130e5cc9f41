/**
 * Whether a board's memory stays flat: ESPRUINO_BIN=PATH npm run bench -- endurance [RECONNECTS] [FRAMES] [SLOWDOWN]
 *
 * The CPU example's first agent runs on Espruino's Linux build, slowed, among Node agents whose rounds never end. Its
 * connection is cut again and again, and now and then left open but dead.
 */
import { cpuScenario, type Rig, withRig } from "../support/board-rig.ts";
import { showTable, showTarget } from "../support/figures.ts";

const [RECONNECTS = 1000, FRAMES = 100_000, SLOWDOWN = 50] = process.argv.slice(2).map(Number);
/** With more frames to a round, the run takes less time: still about an hour. */
const LINKS = 8;
const STAGES = 10;
/** Numbers take more room as they grow. A leak of one block at each reconnect would show as hundreds. */
const WANDER_BLOCKS = 20;

/** The least of many readings: a packet that is half read, or a frame not yet sent, is no growth. */
async function blocksKept(rig: Rig): Promise<number> {
  let least = Infinity;
  for (let i = 0; i < 15; i++) least = Math.min(least, await rig.ask("process.memory().usage"));
  return least;
}

async function endure(rig: Rig): Promise<number[]> {
  rig.start([]);
  // The Linux build reads Storage through a file, far too slowly for so many rounds, so the program is in RAM.
  rig.type('eval(require("fs").readFileSync("program.js"))');
  await rig.runRounds(100);
  await rig.reconnect();
  const slowdown = rig.slowDown(SLOWDOWN);
  const [startMs, logins, frames] = [Date.now(), rig.logins, rig.frames];
  const kept: number[] = [];
  const rows = [["minutes", "reconnects", "frames", "blocks", "times slower"]];
  for (let stage = 0; stage <= STAGES; stage++) {
    // Also before the first reading, so that every timer and counter has been used by then.
    await rig.loseSocket();
    while (rig.logins - logins < (RECONNECTS * stage) / STAGES) await rig.reconnect();
    while (rig.frames - frames < (FRAMES * stage) / STAGES) await rig.runRounds(10);
    kept.push(await blocksKept(rig));
    const row = [
      (Date.now() - startMs) / 60_000,
      rig.logins - logins,
      rig.frames - frames,
      kept[stage],
      slowdown(),
    ];
    rows.push(row.map((value) => `${Math.round(value)}`));
    console.error(`Stage ${stage} of ${STAGES}: ${kept[stage]} blocks`);
  }
  showTable(rows);
  return kept;
}

const scenario = cpuScenario("version 2", LINKS + 1, { topology: "star" });
const kept = await withRig({ build: "version 2", scenario, index: 0, isEndless: true }, endure);
showTarget(`growth of at most ${WANDER_BLOCKS} blocks`, Math.max(...kept) - kept[0] <= WANDER_BLOCKS);
