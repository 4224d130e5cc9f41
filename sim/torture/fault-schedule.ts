/** The faults of one torture run. They come in bursts, so that they overlap each other and the changes. */
import type { Random } from "../../plan/numerics/random.ts";
import type { Fault, Scenario, ScenarioEvent } from "../../scenario/scenario.ts";
import {
  type Draw,
  drawBlackout,
  drawCut,
  drawPowerCut,
  drawTimes,
  drawWipe,
  type Targets,
} from "../clocked/random-faults.ts";

/** Late, replayed and damaged frames end at this time; so does loss, in most runs. */
const STORM_MS = 20_000;

const drawCutOff: Draw = (random, { ids }) => ({ fault: "cut-off", agent: random.pick(ids) });

const drawDeath: Draw = (random, { ids }) => ({ fault: "power-cut", agent: random.pick(ids) });

const drawRebooting: Draw = (random, { ids, quietMs, timeoutMs }) => ({
  fault: "power-cut",
  agent: random.pick(ids),
  everyMs: random.integer(quietMs, 3 * timeoutMs),
});

const drawLoss: Draw = (random, targets) => ({
  ...(random.chance(0.3) ? drawPowerCut : drawWipe)(random, targets),
  fault: random.pick(["wipe", "wipe", "bit-flip"] as const),
});

const HARMLESS = [
  drawPowerCut,
  drawPowerCut,
  drawPowerCut,
  drawCut,
  drawCut,
  drawCut,
  drawCutOff,
  drawBlackout,
];
const LASTING = [drawDeath, drawDeath, drawCut, drawCutOff, drawRebooting];

function faultSchedule(random: Random, targets: Targets): Fault[] {
  const { ids, timeoutMs } = targets;
  const faults: Fault[] = [];
  function add(draw: Draw, around: Fault | undefined = random.pick(faults)): Fault {
    const times = drawTimes(random, targets);
    // Within another fault, just after it, or just before a change.
    if (around && random.chance(0.5))
      times.atMs = around.atMs + Math.floor(1.2 * random.next() * (around.forMs ?? 4 * timeoutMs));
    else if (random.chance(0.25))
      times.atMs = Math.max(0, random.pick([0, ...targets.causesMs]) - random.integer(0, times.forMs));
    const fault = { ...times, ...draw(random, targets) };
    faults.push(fault);
    return fault;
  }

  if (random.chance(0.2)) add(random.pick(LASTING)).forMs = undefined;
  for (let left = random.pick([0, 1, 2, 4, 8]); left > 0; left--) add(random.pick(HARMLESS));
  for (let left = random.pick([0, 0, 1, 1, 1, 2, 3]); left > 0; left--) add(drawLoss);
  if (random.chance(0.08)) {
    // As when most boards are flashed anew.
    const { atMs } = drawTimes(random, targets);
    const spared = random.pick([ids[0], random.pick(ids), undefined]);
    for (const agent of ids.filter((id) => id !== spared))
      faults.push({ atMs: atMs + timeoutMs, fault: "wipe", agent, forMs: random.integer(1, timeoutMs) });
  }
  return faults;
}

const inOrder = (...events: ScenarioEvent[]): ScenarioEvent[] => events.sort((a, b) => a.atMs - b.atMs);

/** The scenario with a storm at its start, and with random faults. */
export function underFaults(
  random: Random,
  given: Scenario,
  targetsOf: (scenario: Scenario) => Targets,
): Scenario {
  const rare = (): number | undefined => random.pick([undefined, 0.02, 0.1]);
  const { loss, ...lossless } = given.channel ?? {};
  const storm: Fault = {
    atMs: 0,
    fault: "storm",
    forMs: STORM_MS,
    loss,
    late: rare(),
    replay: rare(),
    damage: rare(),
  };
  const events = inOrder(storm, ...(given.events ?? []));
  const scenario = { ...given, channel: random.chance(0.1) ? given.channel : lossless, events };
  const targets = targetsOf(scenario);
  // Where many frames are lost, the first rounds last as long as the storm.
  const busyMs = Math.max(targets.busyMs, STORM_MS * Math.min(1, 5 * (loss ?? 0)));
  return { ...scenario, events: inOrder(...events, ...faultSchedule(random, { ...targets, busyMs })) };
}
