/** A Mosquitto `acl_file` for one fleet. Names and topics hold no user's text, but for the operator's name. */
import { neighborsOf } from "../plan/graph.ts";
import type { Plan } from "../plan/plan.ts";
import { topicsOf } from "../plan/topics.ts";
import type { Users } from "./logins.ts";
import { minRequestOf, wiringOf } from "./wiring.ts";

/** Home Assistant's default discovery prefix. */
const DISCOVERY = "homeassistant/sensor/+/+/config";

function section(comment: string, user: string, reads: string[], writes: string[]): string {
  const rules = [
    ...reads.map((topic) => `topic read ${topic}`),
    ...writes.map((topic) => `topic write ${topic}`),
  ];
  return `\n# ${comment}\nuser ${user}\n${rules.join("\n")}\n`;
}

export function aclOf(plan: Plan, users: Users): string {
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
    `# Written by sumkeep build for ${topics.base}. A new plan needs a new file.\n`,
    section("The operator.", users.operator, [all], [topics.total, `${topics.base}/set/+`, ...published]),
    section("A meter or home automation that sets the total.", users.meter, [], [topics.total]),
    section("A gateway, which only watches.", users.gateway, [all], published),
    ...boards,
  ].join("");
}
