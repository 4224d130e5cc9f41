/** Who needs which of a version 1 fleet's topics. */
import { neighborsOf } from "../../../plan/graph/graph.ts";
import type { Plan } from "../../../plan/plan.ts";
import type { ResourcesPlan } from "../../../plan/resources/plan.ts";
import { topicsOf } from "../../../protocol/v1/topics.ts";
import { minRequestOf, resourcesWiringOf, wiringOf } from "../../build/wiring.ts";
import type { Rights } from "../grant.ts";

export function rightsOf(plan: Plan): Rights {
  const topics = topicsOf(plan);
  const boards = plan.scenario.agents.map((_, index) => ({
    reads: wiringOf(plan, index, true).filters,
    writes: [
      ...neighborsOf(plan.graph, index).map((neighbor) => topics.link(index, neighbor)),
      topics.report(index),
      topics.online(index),
      minRequestOf(plan, index),
    ],
  }));
  return {
    boards,
    watched: [`${topics.fleet}/#`],
    commands: [topics.total, `${topics.base}/set/+`],
    meter: [topics.total],
  };
}

/** A fleet with several resources takes no commands. */
export function resourcesRightsOf(plan: ResourcesPlan): Rights {
  const [first] = plan.resources;
  const topics = topicsOf(first);
  const boards = plan.boards.map((_, index) => ({
    reads: resourcesWiringOf(plan, index).filters,
    writes: [
      ...neighborsOf(first.graph, index).map((neighbor) => `${topics.link(index, neighbor)}/+`),
      `${topics.report(index)}/+`,
      topics.online(index),
    ],
  }));
  return { boards, watched: [`${topics.fleet}/#`], commands: [], meter: [] };
}
