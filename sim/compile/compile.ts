/**
 * Compiles a fleet's rounds to WebAssembly, from the same source that a board runs. The JavaScript engine must
 * check every index and guess at every number's type; without that, a round is several times as quick.
 */
import { partListOf } from "../../plan/firmware-parts.ts";
import type { Plan } from "../../plan/plan.ts";
import { type Fleet, runRounds } from "../ideal/round-loop.ts";
import { type Export, Source } from "./source.ts";
import { translate } from "./translate.ts";
import { Untranslatable } from "./values.ts";

const sources = new Map<string, Source>();

/**
 * Undefined, with the fleet untouched, where that cannot be done: for costs of several types,
 * and where the process has no WebAssembly or may not reserve its memory.
 */
export function compileRounds(
  plan: Plan,
  fleet: Fleet,
  filled: boolean,
): ((lastRound: number) => void) | undefined {
  if (!("WebAssembly" in globalThis)) return undefined;
  const { gradient, limit, encode, decode, exchange } = partListOf(plan, 0);
  const exports: Export[] = [
    { file: "sim/ideal/round-loop.ts", name: "runRounds", code: runRounds },
    ...[gradient, limit, encode, decode, exchange].map((part) => ({
      ...part,
      file: `firmware/${part.file}`,
    })),
  ];
  const key = exports.map(({ file, name }) => `${file} ${name}`).join();
  try {
    const source = sources.get(key) ?? new Source(exports);
    sources.set(key, source);
    const { agentRows, linkRows } = fleet.optimizer;
    return translate(source, runRounds, fleet, filled ? [] : [agentRows, linkRows]);
  } catch (error) {
    if (error instanceof Untranslatable || error instanceof RangeError) return undefined;
    throw error;
  }
}
