/** One fleet's lines of a Mosquitto access list. The schema has kept wildcards and line ends out of users' topics. */
import { type AnyPlan, hasResources, layoutOf } from "../../plan/resources/any-plan.ts";
import { discoveryNodeOf, fleetTopic } from "../../scenario/fleet-name.ts";
import { outputTopicsOf } from "../host/device/output.ts";
import type { Grant, Rights } from "./grant.ts";
import type { Users } from "./logins.ts";
import { rightsOf } from "./rights.ts";
import { resourcesRightsOf, rightsOf as version1RightsOf } from "./v1/rights.ts";

function anyRightsOf(plan: AnyPlan): Rights {
  if (hasResources(plan)) return resourcesRightsOf(plan);
  return plan.scenario.version === 2 ? rightsOf(plan) : version1RightsOf(plan);
}

function grantsOf(plan: AnyPlan, users: Users): Grant[] {
  const { scenario } = layoutOf(plan);
  const { boards, watched, commands, meter } = anyRightsOf(plan);
  // Home Assistant's discovery prefix may be any one level.
  const sensors = [`${fleetTopic(scenario)}/state/#`, `+/sensor/${discoveryNodeOf(scenario)}/+/config`];
  const reads = [...watched, ...sensors];
  return [
    { who: "The operator", user: users.operator, reads, writes: [...commands, ...sensors] },
    { who: "The meter", user: users.meter, reads: [], writes: meter },
    { who: "A gateway, which only watches", user: users.gateway, reads, writes: sensors },
    {
      who: "Home Assistant",
      user: users.homeAssistant,
      reads: ["homeassistant/#", ...sensors],
      writes: ["homeassistant/status"],
    },
    ...scenario.agents.flatMap((agent, index) => {
      const id = JSON.stringify(agent.id);
      const board = { who: `Board ${id}`, user: users.boards[index], ...boards[index] };
      const user = users.devices[index];
      const writes = agent.demand ? [agent.demand.topic] : [];
      return user
        ? [board, { who: `The device of ${id}`, user, reads: outputTopicsOf(agent), writes }]
        : board;
    }),
  ];
}

export function aclOf(plan: AnyPlan, users: Users): string {
  const sections = grantsOf(plan, users).map(({ who, user, reads, writes }) => {
    const rules = [
      ...reads.map((topic) => `topic read ${topic}\n`),
      ...writes.map((topic) => `topic write ${topic}\n`),
    ];
    return `\n# ${who}.\nuser ${user}\n${[...new Set(rules)].join("")}`;
  });
  return `${sections.join("")}\n`;
}
