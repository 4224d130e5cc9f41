/** What goes into one board's program, before it is bundled and shrunk. */
import { PUBLISH, publishPacket } from "../../firmware/espruino/mqtt/packets.ts";
import type { TopicWiring } from "../../firmware/espruino/wiring.ts";
import { MOST_PAYLOAD_BYTES } from "../../firmware/meter/reading.ts";
import type { LawTuning } from "../../firmware/optimizer/laws/tuning.ts";
import { MOST_FACTS } from "../../firmware/rounds/status.ts";
import type { Settings } from "../../firmware/settings.ts";
import { settingsOf } from "../../plan/agent-settings.ts";
import { partsOf } from "../../plan/firmware-parts.ts";
import { neighborsOf } from "../../plan/graph/graph.ts";
import { largest } from "../../plan/numerics/aggregates.ts";
import type { Plan } from "../../plan/plan.ts";
import { connectionOf, meterTopicsOf } from "../../protocol/connection.ts";
import { topicsOf } from "../../protocol/topics.ts";
import type { Several } from "../minify/fold.ts";
import type { Entry } from "./bundle.ts";
import { type BoardSite, bytesOf, clientWiringOf, type Session } from "./client-wiring.ts";
import { deviceWiringOf } from "./device-wiring.ts";
import type { Load } from "./fit.ts";

/** The fields of each object that is known when the program is built. */
export type Values = Record<string, Record<string, unknown>>;

export interface Recipe {
  entry: Entry;
  /** The flags of each features.ts that follow from the plan. */
  features: Record<string, boolean>;
  values: Values;
  several?: Several;
  load: Load;
}

/** A quadratic cost's, which the other figures in fit.ts allow for. */
const USUAL_COST_TERMS = 4;
/** A number in JSON takes at most this, and a status or a fact has at most so many besides its lists. */
const FIELD_BYTES = 17;
const FIXED_FIELDS = 16;
/** A board that has heard no heartbeat this long after one was due asks the broker. */
const PING_AFTER = 1.1;

/** The numbers that a board keeps for a long cost, or for a schedule. */
export function numbersOf(settings: { costTerms: number[] } & Partial<LawTuning>): number {
  return Math.max(0, settings.costTerms.length - USUAL_COST_TERMS) + (settings.gainTable?.length ?? 0);
}

function topicWiringOf(plan: Plan, index: number): TopicWiring {
  const topics = topicsOf(plan);
  const { frameBytes } = plan.fleet;
  const neighbors = neighborsOf(plan.graph, index);
  const headOf = (from: number): string =>
    publishPacket(PUBLISH, topics.broadcast(from), " ".repeat(frameBytes)).slice(0, -frameBytes);
  return {
    roundHeads: neighbors.map(headOf),
    ownHead: headOf(index),
    sendTopics: neighbors.map((neighbor) => topics.link(index, neighbor)),
    linkTopics: neighbors.map((neighbor) => topics.link(neighbor, index)),
    commandTopic: topics.command(index),
    reportTopic: topics.report(index),
    meterTopics: meterTopicsOf(plan).map(bytesOf),
  };
}

const statusBytes = new WeakMap<Plan, number>();

/** A fact names two numbers for each link of a board, or holds its offer; a command may hold a cost. */
function statusBytesOf(plan: Plan): number {
  if (!statusBytes.has(plan)) {
    const { firstEnd } = plan.graph;
    const links = largest(plan.scenario.agents.map((_agent, i) => firstEnd[i + 1] - firstEnd[i]));
    const offer = largest(plan.site?.offers.map(({ length }) => length) ?? [0]);
    const fields = FIXED_FIELDS + plan.costCells + MOST_FACTS * (FIXED_FIELDS + 2 * links + offer);
    statusBytes.set(plan, FIELD_BYTES * fields);
  }
  return statusBytes.get(plan) as number;
}

function sessionOf(plan: Plan, index: number): Session {
  const { keepAliveS, ...connection } = connectionOf(plan, index);
  const readingBytes = meterTopicsOf(plan).map((topic) => 2 + bytesOf(topic).length + MOST_PAYLOAD_BYTES);
  return {
    ...connection,
    pingMs: Math.round(PING_AFTER * 1000 * keepAliveS),
    mostBytes: largest([statusBytesOf(plan), ...readingBytes]),
    mostUnsentBytes: 1024,
  };
}

export function recipeOf(plan: Plan, index: number, site: BoardSite): Recipe {
  const { meter, ...settings }: Settings = settingsOf(plan, index);
  const { keep: _keep, ...parts } = partsOf(plan, index);
  return {
    entry: { parts, file: "espruino/board.ts", leading: [] },
    features: {
      WITH_CHANGES: !plan.obstacleToChange,
      WITH_COEFFICIENT: plan.coefficients?.[index] !== undefined,
    },
    values: {
      settings,
      metering: { ...meter },
      wiring: {
        ...clientWiringOf(plan, sessionOf(plan, index), site),
        ...topicWiringOf(plan, index),
        ...deviceWiringOf(plan, index),
      },
    },
    load: {
      links: settings.neighbors.length,
      numbers: numbersOf(settings),
      offers: plan.site && settings.count,
    },
  };
}
