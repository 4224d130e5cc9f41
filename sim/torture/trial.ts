/** One torture run. The seed decides everything, so it replays the run. */

import { isLossToRounding } from "../../grade/sites/idle.ts";
import { makePlan } from "../../plan/make-plan.ts";
import { Random } from "../../plan/numerics/random.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { FAIR } from "../clocked/network.ts";
import { runClocked } from "../clocked/v1/run.ts";
import { World } from "../clocked/world.ts";
import type { Mark } from "../history.ts";
import { inRandomMode } from "./random-protocol.ts";
import { randomScenario } from "./random-scenario.ts";

export interface Trial {
  seed: number;
  scenario: Scenario;
  /** The faults and changes, as they fell. */
  marks: Mark[];
  messages: number;
  failures: string[];
}

/** One run in this many leaves the main path. */
const OTHER_MODES = 10;

/** Of every ten runs, one sends adaptive codes of one bit, and one of two. */
const CODE_BITS: Record<number, number> = { 3: 1, 7: 2 };

function coded(scenario: Scenario, bits?: number): Scenario {
  if (!bits) return scenario;
  const { protocol, channel } = scenario;
  const map = { type: "adaptive", q: protocol?.map?.q } as const;
  return { ...scenario, protocol: { ...protocol, map }, channel: { ...channel, bits } };
}

/** Late, replayed and damaged frames end at this time; so does loss, in most runs. */
const STORM_MS = 20_000;

/** On a clean channel, a settled fleet must send no usual frame and write no flash. */
function checkSilence(world: World): string[] {
  const { clock, plan, flashWear } = world;
  const runFor = (lastingMs: number): void => {
    for (const untilMs = clock.nowMs + lastingMs; clock.nowMs < untilMs; ) clock.step();
  };
  // Frames already lost may still time a link out, and replays may still come.
  world.network.weather = FAIR;
  runFor(2 * plan.fleet.heartbeatMs + plan.fleet.timeoutMs);
  for (let tries = 0; tries < 1000 && !world.isSettled(); tries++) runFor(plan.fleet.storeMs);
  const [frames, writes] = [world.usualFrames, flashWear.writes];
  runFor(2 * plan.fleet.heartbeatMs);
  const noise = world.usualFrames > frames || flashWear.writes > writes || !world.isSettled();
  return noise ? [...world.breaches, "The fleet settled, but did not stay silent."] : world.breaches;
}

export function runTrial(seed: number): Trial {
  const random = new Random(seed);
  const plain = randomScenario(random);
  const scenario =
    seed % OTHER_MODES === 0 ? inRandomMode(random, plain) : coded(plain, CODE_BITS[seed % 10]);
  const trial: Trial = { seed, scenario, marks: [], messages: 0, failures: [] };
  try {
    const world = new World(makePlan({ scenario, locate: (path) => path.join("."), warnings: [] }));
    const { network, clock } = world;
    const lasting = random.chance(0.1) ? network.weather : FAIR;
    const rare = (): number => random.pick([0, 0.02, 0.1]);
    network.weather = { ...network.weather, late: rare(), replay: rare(), damage: rare() };
    clock.at(STORM_MS, () => {
      // A fleet that has settled by now is already being checked for silence.
      if (network.weather !== FAIR) network.weather = lasting;
    });
    const result = runClocked(world, {});
    trial.marks = world.marks;
    trial.messages = result.traffic.messages;
    const failures = result.failures.filter((failure) => !isLossToRounding(failure));
    trial.failures = failures.length > 0 ? failures : checkSilence(world);
  } catch (error) {
    trial.failures = [`It threw: ${(error as Error).stack}`];
  }
  return trial;
}
