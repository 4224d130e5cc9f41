/** What a program costs the real interpreter. Each gauge needs a rig of its own. Linux only. */
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Rig } from "./board-rig.ts";

const FROM_FLASH = 'require("Storage").write(".bootcde",require("fs").readFileSync("program.js"));load()';

/** Rounds or readings, a lost broker, a lower total, and a neighbor that loses its power and its flash. */
export async function workOut(rig: Rig): Promise<void> {
  const settle = async (): Promise<void> => {
    if (rig.plan.site) await rig.watcher.publishAsync("tele/mains/SENSOR", '{"ENERGY":{"Current":93.5}}');
    await sleep(2 * rig.plan.fleet.quietMs);
    await (rig.plan.site ? sleep(3000) : rig.runRounds(10));
  };
  await rig.need(() => rig.rounds > 0);
  await settle();
  if (!rig.plan.site) await rig.reconnect();
  await rig.setTotal(Number(rig.plan.scenario.total) - 10);
  await settle();
  await rig.fleet.powerOff(1);
  rig.fleet.wipe(1);
  await rig.fleet.powerOn(1);
  await settle();
}

/** A stack starts as zeros, so the lowest byte that is not shows how deep it has been. */
export async function deepestStack(rig: Rig): Promise<number> {
  // The loader would otherwise look each function up at its first call, deep in the stack.
  rig.start(["program.js"], ["env", "LD_BIND_NOW=1"]);
  await workOut(rig);
  const proc = `/proc/${rig.board.pid}`;
  const top = Number(readFileSync(`${proc}/stat`, "utf8").split(") ")[1].split(" ")[25]);
  const bytes = Buffer.alloc(65_536);
  const memory = openSync(`${proc}/mem`, "r");
  readSync(memory, bytes, 0, bytes.length, top - bytes.length);
  closeSync(memory);
  return bytes.length - bytes.findIndex((byte) => byte !== 0);
}

/**
 * Counts the blocks in use whenever a checksum is made or checked, which is where the agent's calls are deepest and
 * its lists longest. It collects garbage first, as a board does when it runs short. What it holds itself is taken off.
 */
const SAMPLER =
  "own=process.memory().usage;peak=0;chr=String.fromCharCode;String.fromCharCode=function(a,b,c,d){" +
  "if(c===undefined)return b===undefined?chr(a):chr(a,b);" +
  "peak=Math.max(peak,process.memory().usage);return d===undefined?chr(a,b,c):chr(a,b,c,d)};" +
  "String.fromCharCode(0,0,0,0);own=peak-own";

/** With the program in flash, as on a board. */
export async function peakBlocks(rig: Rig): Promise<number> {
  rig.start([]);
  rig.type(`require("Storage").write(".boot0",${JSON.stringify(SAMPLER)});${FROM_FLASH}`);
  await workOut(rig);
  return rig.ask("peak-own");
}
