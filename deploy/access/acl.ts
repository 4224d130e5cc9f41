/** A Mosquitto `acl_file` for one fleet. Names and topics hold no user's text, but for the operator's name. */
import { neighborsOf } from "../../plan/graph/graph.ts";
import type { Plan } from "../../plan/plan.ts";
import { type AnyPlan, hasResources, layoutOf } from "../../plan/resources/any-plan.ts";
import type { ResourcesPlan } from "../../plan/resources/plan.ts";
import { topicsOf } from "../../protocol/v1/topics.ts";
import { minRequestOf, resourcesWiringOf, wiringOf } from "../build/wiring.ts";
import type { Users } from "./logins.ts";

/** Home Assistant's default discovery prefix. */
const DISCOVERY = "homeassistant/sensor/+/+/config";

function section(comment: string, user: string, reads: string[], writes: string[]): string {
  const rules = [
    ...reads.map((topic) => `topic read ${topic}`),
    ...writes.map((topic) => `topic write ${topic}`),
  ];
  return `\n# ${comment}\nuser ${user}\n${rules.join("\n")}\n`;
}

/** A fleet with several resources takes no commands and has no gateway, so the operator only watches. */
function resourcesSections(plan: ResourcesPlan, users: Users): string[] {
  const { graph, scenario } = layoutOf(plan);
  const topics = topicsOf(layoutOf(plan));
  const boards = users.boards.map((user, index) =>
    section(
      `Board ${JSON.stringify(scenario.agents[index].id)}.`,
      user,
      resourcesWiringOf(plan, index).filters,
      [
        ...neighborsOf(graph, index).map((neighbor) => `${topics.link(index, neighbor)}/+`),
        `${topics.report(index)}/+`,
        topics.online(index),
      ],
    ),
  );
  return [section("The operator.", users.operator, [`${topics.fleet}/#`], []), ...boards];
}

function scalarSections(plan: Plan, users: Users): string[] {
  const topics = topicsOf(plan);
  const all = `${topics.fleet}/#`;
  const published = [`${topics.fleet}/state/+`, DISCOVERY];
  const boards = users.boards.map((user, index) =>
    section(
      `Board ${JSON.stringify(plan.scenario.agents[index].id)}.`,
      user,
      wiringOf(plan, index, true).filters,
      [
        ...[...neighborsOf(plan.graph, index)].map((neighbor) => topics.link(index, neighbor)),
        topics.report(index),
        topics.online(index),
        minRequestOf(plan, index),
      ],
    ),
  );
  return [
    section("The operator.", users.operator, [all], [topics.total, `${topics.base}/set/+`, ...published]),
    section("A meter or home automation that sets the total.", users.meter, [], [topics.total]),
    section("A gateway, which only watches.", users.gateway, [all], published),
    ...boards,
  ];
}

export function aclOf(plan: AnyPlan, users: Users): string {
  const head = `# Written by sumkeep build for ${topicsOf(layoutOf(plan)).base}. A new plan needs a new file.\n`;
  return head + (hasResources(plan) ? resourcesSections(plan, users) : scalarSections(plan, users)).join("");
}
