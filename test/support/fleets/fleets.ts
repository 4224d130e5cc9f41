import { makePlan } from "../../../plan/make-plan.ts";
import { Random } from "../../../plan/numerics/random.ts";
import { parseScenario } from "../../../scenario/load.ts";
import { Fleet } from "../../../sim/clocked/v1/fleet.ts";

export function planOf(scenario, overrides = {}) {
  return makePlan(parseScenario(scenario, overrides));
}

/** The paper's CPU scheduling problem, with loads drawn from a seed. */
export function cpuScenario(seed, rest = {}) {
  const random = new Random(seed);
  const agents = Array.from({ length: 12 }, (_, i) => ({
    id: `s${i}`,
    cost: { type: "cpu", capacity: 2, workload: random.between(0, 50), occupied: random.between(0, 50) },
    min: 0,
    max: 100,
  }));
  const protocol = { map: { type: "uniform", q: 0.125 } };
  return { total: 563, agents, network: { topology: "ring" }, protocol, ...rest };
}

/** Agents a, b, c… in a line, each with cost (x − wish)², limits 0 to 100, and an even start. */
export function wishScenario(wishes, total, rest = {}) {
  const agents = wishes.map((wish, i) => ({
    id: String.fromCharCode(97 + i),
    cost: { type: "quadratic", a: 1, b: -2 * wish },
    min: 0,
    max: 100,
  }));
  return {
    total,
    agents,
    network: { topology: "line" },
    protocol: { map: { type: "uniform", q: 0.01 } },
    ...rest,
  };
}

/** Cuts the power and erases the flash. Returns what brings the power back. */
export function wipe(world, index) {
  const restore = world.cutPower(index);
  world.boards[index].wipe();
  return restore;
}

/** Returns what mends the link. */
export function cutLink(world, one, other) {
  return world.network.cut((from, to) => (from === one && to === other) || (from === other && to === one));
}

/** Drives a change for as long as it has something to send, and returns the last step. */
export function ask(world, change, sent = []) {
  for (let tries = 0; ; tries++) {
    const step = world.software.nextStep(world.plan, world.liveReports(), change);
    if (step.state !== "pending" || tries === 100) return step;
    for (const { index, bytes } of step.commands) world.command(index, bytes);
    sent.push(...step.commands);
    world.runFor(50);
  }
}

export function settle(world) {
  for (let tries = 0; tries < 600 && !world.isSettled(); tries++) world.runFor(100);
  if (!world.isSettled()) throw new Error("The fleet did not settle.");
  return world;
}

export function settledWorld(scenario, software) {
  const world = new Fleet(planOf(scenario), software);
  world.boot();
  return settle(world);
}

export function setpointsOf(world) {
  return Array.from(world.neverOver.setpointUnits, (units) => units * world.plan.scale.unit);
}
