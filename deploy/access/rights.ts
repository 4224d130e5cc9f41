/** Who needs which of a version 2 fleet's topics. */
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import { connectionOf, meterTopicsOf } from "../../protocol/connection.ts";
import { COMMAND_LEVEL, topicsOf } from "../../protocol/topics.ts";
import { outputTopicsOf } from "../host/device/output.ts";
import type { Rights } from "./grant.ts";

export function rightsOf(plan: Plan): Rights {
  const topics = topicsOf(plan);
  const meter = meterTopicsOf(plan);
  const boards = plan.scenario.agents.map((agent, index) => ({
    reads: connectionOf(plan, index).filters.concat(agent.demand?.topic ?? []),
    writes: [
      topics.broadcast(index),
      ...neighborsOf(plan.graph, index).map((neighbor) => topics.link(index, neighbor)),
      topics.report(index),
      topics.online(index),
      ...outputTopicsOf(agent),
    ],
  }));
  return {
    boards,
    watched: [`${topics.fleet}/#`, `${topics.base}/#`, ...meter],
    commands: [`${topics.base}/${COMMAND_LEVEL}/+`],
    meter,
  };
}
