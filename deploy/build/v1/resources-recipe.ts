/** As recipe.ts, for several resources. */
import type { ResourcesWiring } from "../../../firmware/espruino/wiring.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import { type ResourcesPlan, resourceSettingsOf } from "../../../plan/resources/plan.ts";
import { type BoardSite, bytesOf, clientWiringOf } from "../client-wiring.ts";
import type { Recipe } from "../recipe.ts";
import { resourcesWiringOf } from "../wiring.ts";
import { sessionOf } from "./recipe.ts";

const literalOf = (keys: string[], source: (key: string) => string): string =>
  `{ ${keys.map((key) => `${key}: ${source(key)}`).join(", ")} }`;

/** A setting that is the same for all of a board's resources is folded in. The others become columns. */
export function resourcesRecipeOf(plan: ResourcesPlan, index: number, site: BoardSite): Recipe {
  const [first] = plan.resources;
  const { terms, decimals } = plan.boards[index];
  const { limit, encode, decode, exchange } = partsOf(first, index);
  const each = resourceSettingsOf(plan, index).map((settings): Record<string, unknown> => ({ ...settings }));
  const columnOf = (key: string): unknown[] => each.map((settings) => settings[key]);
  const own = Object.keys(each[0]).filter(
    (key) => new Set(columnOf(key).map((value) => JSON.stringify(value))).size > 1,
  );
  const session = resourcesWiringOf(plan, index);
  const wiring: ResourcesWiring = {
    ...clientWiringOf(first, sessionOf(first, index, session), site),
    ownPrefix: session.ownPrefix,
    agentId: bytesOf(plan.scenario.agents[index].id),
    setpointDecimals: decimals,
    lowestSetpoints: decimals.map((_decimals, k) => terms.guardAxes[k][0]),
  };
  const columns = Object.fromEntries(own.map((key) => [key, columnOf(key)]));
  return {
    entry: {
      parts: { limit, encode, decode, exchange },
      file: "espruino/v1/resources-board.ts",
      leading: [
        literalOf(Object.keys(terms), (key) => `given.${key}`),
        `[${[...each.keys()]}].map((r) => (${literalOf(own, (key) => `given.${key}[r]`)}))`,
      ],
    },
    features: { WITH_MEMBERSHIP: false },
    values: { settings: each[0], wiring: { ...wiring }, given: { ...terms, ...columns } },
    several: { settings: own, parts: ["gradient", "mayStart"], agent: [], optimizer: [], port: [] },
    load: {
      resources: each.length,
      links: first.graph.firstEnd[index + 1] - first.graph.firstEnd[index],
      numbers: Object.values(terms).flat(3).length,
    },
  };
}
