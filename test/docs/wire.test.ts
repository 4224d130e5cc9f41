/** The page on version 2's bytes, against what real agents send and store. */
import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { sessionKey } from "../../firmware/rounds/session.ts";
import { seal, unseal } from "../../firmware/wire/seal.ts";
import * as field from "../../firmware/wire/status-fields.ts";
import { ledgerPlanOf } from "../../plan/ledger-plan.ts";
import { readReport } from "../../protocol/agent-report.ts";
import { CRC } from "../../protocol/checksum.ts";
import { connectionOf } from "../../protocol/connection.ts";
import { baseOf, topicsOf } from "../../protocol/topics.ts";
import { root, scratchFile, sumkeep } from "../support/cli.ts";
import { planOf } from "../support/fleets/fleets.ts";
import { startPair } from "../support/fleets/pair.ts";

const page = readFileSync(`${root}/docs/wire.md`, "utf8");
const scenario = JSON.parse(/```json\n(.*?)```/s.exec(page)[1]);
const plan = planOf(scenario);
const { planId } = plan.fleet;

const hexOf = (bytes) =>
  Buffer.from(bytes, "latin1")
    .toString("hex")
    .replace(/\B(?=(..)+$)/g, " ");
const shown = (bytes) => (bytes.length === plan.fleet.frameBytes ? hexOf(bytes) : bytes.slice(0, -4));
const rowsUnder = (heading) =>
  [
    ...page
      .split(`# ${heading}\n`)[1]
      .split("\n#")[0]
      .matchAll(/^\| (.*)\|$/gm),
  ]
    .slice(1)
    .map(([, row]) => row.split("|").map((cell) => cell.trim().replaceAll("`", "")));

test("two agents send and store what the page shows, and nothing else", () => {
  const pair = startPair(plan).runTo(10_000);
  const sent = pair.sent.map(([ms, topic, bytes]) => [`${ms}`, topic.slice("BASE./".length), shown(bytes)]);
  expect(sent).toEqual(rowsUnder("Two boards settle").map((row) => row.slice(0, 3)));
  const [, , heartbeat] = pair
    .runTo(32_000)
    .sent.findLast(([, topic]) => topic === topicsOf(plan).broadcast(1));
  expect(page).toContain(`\`${shown(pair.slots[1][0])}\`, and its heartbeat \`${shown(heartbeat)}\``);
});

test("checksums are as the page says, with the keys that it names", () => {
  const vectors = rowsUnder("Sealed lists");
  expect(vectors).toHaveLength(2);
  for (const [key, list, sum] of vectors)
    expect(hexOf(seal(CRC, key, JSON.parse(list)))).toBe(`${hexOf(list)} ${sum}`);
  const { sent, slots } = startPair(plan).runTo(2000);
  const isSealed = (bytes, key) =>
    crc32(key + shown(bytes)) === Buffer.from(bytes.slice(-4), "latin1").readUInt32BE();
  const [report, , hello, , status] = sent.map(([, , bytes]) => bytes);
  expect([report, hello, slots[0][0]].map((bytes) => isSealed(bytes, planId))).toEqual([true, true, true]);
  expect(isSealed(status, `${planId},2000,1000`)).toBe(true);
});

test("topics and a status's fields are the page's", () => {
  const topics = topicsOf(plan);
  const named = (topic) =>
    topic
      .replace("BASE", topics.base)
      .replace("sumkeep/NAME", topics.fleet)
      .replace("PLAN", planId.toString(36));
  const listed = rowsUnder("Topics").map(([topic]) => named(topic.replace("FROM", "0").replace("TO", "1")));
  expect(listed).toEqual([
    topics.broadcast(0),
    topics.link(0, 1),
    topics.command(1),
    topics.report(0),
    topics.online(0),
  ]);
  expect(connectionOf(plan, 0).filters).toEqual(["BASE/+/0", "BASE/1"].map(named));
  expect(page).toContain(`123456789 is \`${baseOf(123456789)}\``);
  const rows = rowsUnder("Status");
  const places = rows.map(([place, name]) => [name.toUpperCase().replace(" ", "_"), Number(place)]);
  expect({ ...field }).toMatchObject(Object.fromEntries(places));
  expect(JSON.parse(shown(startPair(plan).runTo(1003).sent.at(-1)[2]))).toHaveLength(rows.length);
});

test("every bit of a plan's id shows in its topics, and no wildcard does", () => {
  const bases = [0, ...Array.from({ length: 30 }, (_, bit) => 2 ** bit), 2 ** 30 - 1].map(baseOf);
  expect(new Set(bases).size).toBe(32);
  for (const base of bases) expect(base).toMatch(/^[\w-]{5}$/);
});

test("commands written from the page are obeyed, and answered at once", () => {
  const pair = startPair(plan).runTo(1460);
  pair.command(1, seal(CRC, planId, [0, 0, 1, 1600, 2000]));
  const [ms, , report] = pair.runTo(1461).sent.findLast(([, topic]) => topic === topicsOf(plan).report(1));
  expect([ms, JSON.parse(shown(report))[5]]).toEqual([1460, 1600]);
  expect(pair.runTo(5000).setpoints).toEqual([1000, 600]);
  pair.command(0, seal(CRC, planId, [1, 0, 0, 900, ...pair.agents[0].settings.costTerms]));
  expect(pair.runTo(5001).setpoints[0]).toBe(900);
});

test("plan --agent prints the settings that the page names", () => {
  const settings = JSON.parse(sumkeep(["plan", scratchFile("s.json", scenario), "--agent", "b"]).stdout);
  expect(settings).toMatchObject({ base: topicsOf(plan).base, index: 1, count: 2, wholeParts: 2000, planId });
  for (const [, name] of page.matchAll(/`([a-z]+(?:Ms|Bytes|Terms))`/g))
    expect(settings).toHaveProperty(name);
});

test("cells for another ledger, at the ends that the page names, change nothing for today's readers", () => {
  const plain = startPair(plan).runTo(2000);
  let lengthened = 0;
  const tamper = (frame, agent) => {
    const key = sessionKey(agent, agent.links[0].token, agent.links[0].peerToken);
    const status = frame.length > plan.fleet.frameBytes && unseal(CRC, key, frame);
    lengthened += Boolean(status);
    return status ? seal(CRC, key, [...status, 7, 7, 7, 7, 7]) : frame;
  };
  expect([startPair(plan, { tamper }).runTo(2000).sent, lengthened]).toEqual([plain.sent, 4]);

  const widened = (links) => links.map((cells) => [...cells, 7, 7, 7]);
  const [format, local, facts, links] = unseal(CRC, planId, plain.slots[1][0]);
  const slots = [[], [seal(CRC, planId, [format, local, facts, widened(links)])]];
  expect(startPair(plan, { slots }).setpoints[1]).toBe(800);

  const report = unseal(CRC, planId, plain.sent.at(-1)[2]);
  const longer = report.with(8, [...report[8], 7]).with(11, widened(report[11]));
  const [read, wanted] = [longer, report].map((fields) => readReport(ledgerPlanOf(plan), 1, fields));
  expect([read, read.setpointUnits]).toEqual([wanted, 800]);
});
