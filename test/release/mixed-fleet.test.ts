import { expect, test } from "vitest";
import { startMosquitto } from "../support/live/mosquitto.ts";
import { fixture, listen, release, scratch, today } from "./builds.ts";
import {
  bootAlone,
  linesOf,
  pageOf,
  recordIn,
  startAgent,
  TRIO,
  TRIO_IDS,
  trioOptimum,
  untilKept,
  untilNear,
} from "./fleets.ts";

const stopAll = (commands) => Promise.all(commands.map((command) => command.stop()));

test.for(["the release", "today's build"])(
  "a mixed fleet keeps its promises through changes of total, with %s as the keeper",
  async (keeper, context) => {
    const [first, other] = keeper === "the release" ? [release(context), today] : [today, release(context)];
    const { url } = await startMosquitto(context);
    const states = TRIO_IDS.map(() => scratch(context));
    const gateway = other.start(context, ["gateway", TRIO, "--broker", url, "--http", "0", "--json"]);
    const agents = [first, other, first].map((build, i) =>
      startAgent(context, build, { file: TRIO, id: TRIO_IDS[i], url, state: states[i] }),
    );
    const page = await pageOf(gateway);
    const settleOn = async (total) => {
      await untilKept(page, total);
      await untilNear(agents, trioOptimum(total));
    };
    await settleOn(21);

    // The keeper holds less than the drop, so the whole fleet must shed.
    const set = await other.run(context, ["set", TRIO, "--broker", url, "--total", "12", "--timeout", "80"]);
    expect(set.status, set.stdout + set.stderr).toBe(0);
    await settleOn(12);

    const { client } = await listen(context, url, "sumkeep/trio/total");
    // Retained, for a keeper that a stall has just cost its connection.
    await client.publishAsync("sumkeep/trio/total", "24", { retain: true });
    await settleOn(24);
    // A broken verdict would have stayed broken, and ended the gateway with 1.
    expect((await gateway.stop()).status).toBe(0);
    await stopAll(agents);

    const record = recordIn(states[0]);
    expect(await bootAlone(context, other, "a", states[0])).toEqual({
      setpoint: linesOf(agents[0]).at(-1),
      record,
    });
  },
);

test("boards with several resources work together, and open each other's records", async (context) => {
  const builds = [release(context), today];
  const { url } = await startMosquitto(context);
  const boards = ["a", "b"].map((id) => ({ file: fixture("pair.yaml"), id, url, state: scratch(context) }));
  const optimum = [4, 12, 6, 8];
  const before = boards.map((board, i) => startAgent(context, builds[i], board));
  await untilNear(before, optimum);
  await stopAll(before);

  const after = boards.map((board, i) => startAgent(context, builds[1 - i], board));
  await untilNear(after, optimum);
  // A board that found no record would begin at its mins, which are 1.
  for (const agent of after) expect(Math.min(...linesOf(agent)[0].split(" "))).toBeGreaterThan(1);
});
