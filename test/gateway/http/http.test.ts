import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { expect, test } from "vitest";
import { chargers } from "../../deploy/host/support.ts";
import { root, scratchFile } from "../../support/cli.ts";
import { openPage } from "../../support/live/chromium.ts";
import { fetchAnew } from "../../support/live/fetch-anew.ts";
import { clientAt, eventually, KEPT, launch, metricsAt, smallFleet } from "../../support/live/live.ts";
import { startMosquitto } from "../../support/live/mosquitto.ts";

/** Unlike fetch, this lets a test choose Host and Origin. */
async function ask(url, method, path, headers = {}) {
  const [response] = await once(
    request(new URL(path, url), { method, headers, agent: false }).end(),
    "response",
  );
  return response.resume();
}

/** All at one instant, since the page replaces its elements as it follows the fleet. */
const boxesOf = (page, selectors) =>
  page.evaluate(
    (names) => names.map((name) => document.querySelector(name).getBoundingClientRect().toJSON()),
    selectors,
  );

const ODD_ID = '<img src=x onerror="document.title=1">\\';

/** A cut link is noticed after a heartbeat and a timeout. */
const BRISK = { retryMs: 100, timeoutMs: 1000, heartbeatMs: 500, storeMs: 100 };

async function upWithOddId(context) {
  const agents = [ODD_ID, "b", "c", "d"].map((id, i) => ({
    id,
    cost: { type: "quadratic", a: 1, b: [-60, 0, -2, 40][i] },
    min: 2,
    max: 16,
  }));
  const { file, plan } = await smallFleet(
    4,
    { name: "</title>site", unit: "A", total: 32, agents, timing: BRISK },
    context,
  );
  const up = launch(["up", file], {}, context);
  const url = await up.pageUrl();
  await eventually(async () => expect(await metricsAt(url)).toMatchObject({ [KEPT]: 1, settled: 1 }));
  return { up, url, plan };
}

test.concurrent("only the token, from the page's own origin, works a switch", async (context) => {
  const { url, plan } = await upWithOddId(context);
  expect(url.hostname).toBe("127.0.0.1");
  const authorization = `Bearer ${url.hash.slice(1)}`;
  for (const [status, method, path, headers] of [
    [403, "POST", "/power/1/off", {}],
    [403, "POST", "/power/1/off", { authorization: "Bearer wrong" }],
    [403, "POST", "/power/1/off", { authorization, origin: "http://elsewhere.test" }],
    [421, "POST", "/power/1/off", { authorization, host: "elsewhere.test" }],
    [421, "GET", "/", { host: "elsewhere.test" }],
    [404, "GET", "/power/1/off", { authorization }],
    [405, "OPTIONS", "/power/1/off", { origin: "http://elsewhere.test" }],
    [404, "POST", "/power/4/off", { authorization }],
    [404, "POST", "/link/0/2/cut", { authorization }],
  ]) {
    const response = await ask(url, method, path, headers);
    expect([response.statusCode, method, path, headers]).toEqual([status, method, path, headers]);
    expect(response.headers["access-control-allow-origin"]).toBeUndefined();
  }
  expect(await (await fetchAnew(url)).text()).not.toContain(url.hash.slice(1));
  const oddSetpoint = `agent_setpoint{agent=${JSON.stringify(ODD_ID)}}`;
  const untouched = { [KEPT]: 1, never_over_promised: 1, total_amount: 32 };
  await eventually(async () => {
    const metrics = await metricsAt(url);
    expect(metrics).toMatchObject(untouched);
    expect(Math.abs(metrics[oddSetpoint] - 16)).toBeLessThanOrEqual(plan.epsilon);
  });

  expect((await ask(url, "POST", "/power/1/off", { authorization })).statusCode).toBe(200);
  const whileOff = await eventually(async () => {
    const metrics = await metricsAt(url);
    expect(metrics).toMatchObject({ [KEPT]: 0, 'agent_up{agent="b"}': 0 });
    return metrics;
  });
  expect(whileOff).not.toHaveProperty(['agent_setpoint{agent="b"}']);
});

test.concurrent("a gateway has no switches, and names a port that is taken", async (context) => {
  const broker = await startMosquitto(context);
  const { file } = await smallFleet(3, {}, context);
  const gatewayOn = (port) => launch(["gateway", file, "--broker", broker.url, "--http", port], {}, context);
  const url = await gatewayOn("0").pageUrl();
  expect((await ask(url, "POST", "/power/1/off")).statusCode).toBe(405);
  expect(await (await fetchAnew(url)).text()).not.toContain("<button");
  // With no board heard, the file's total is not known to be the fleet's.
  expect(await metricsAt(url)).not.toHaveProperty("total_amount");
  expect((await ask(url, "GET", "/health")).statusCode).toBe(200);
  expect((await ask(url, "GET", "/metrics")).headers["content-type"]).toMatch(
    /^text\/plain; version=0\.0\.4/,
  );
  expect(await gatewayOn(url.port).ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another program/),
  });
});

test.concurrent("a gateway whose page is slow to open still prints its first verdict", async (context) => {
  const { url } = await startMosquitto(context);
  const { file } = await smallFleet(3, {}, context);
  const slow = `const { prototype } = require("node:net").Server;
    const { listen } = prototype;
    prototype.listen = function (...args) { setTimeout(() => listen.apply(this, args), 500); return this; };`;
  const env = { NODE_OPTIONS: `--require "${scratchFile("slow.cjs", slow, context)}"` };
  const { output } = launch(["gateway", file, "--broker", url, "--http", "0"], env, context);
  await eventually(() => expect(output.stdout).toContain("No report has come from s1, s2 and s3."));
});

test.concurrent("the page follows the fleet through a power cut and cut links, on a phone", async (context) => {
  const page = await openPage(context, { width: 360, height: 740 });
  const { up, url } = await upWithOddId(context);
  const [origins, errors] = [new Set(), []];
  page.on("request", (sent) => origins.add(new URL(sent.url()).origin));
  page.on("pageerror", (error) => errors.push(error));
  const reads = (selector, text) =>
    eventually(async () => expect(await page.innerText(selector)).toMatch(text));
  /** A real press is lost if the page moves before its release. So a trial shows that the button can be hit. */
  async function click(name) {
    const button = page.getByRole("button", { name, exact: true });
    await button.click({ trial: true });
    await button.dispatchEvent("click");
  }
  const row = (place) => `.boards tbody tr:nth-child(${place})`;

  await page.goto(url.origin);
  await click("Stop board b");
  await reads("#refusal", /with its token/);

  await page.goto(url.href);
  await reads("#live .verdict", /^Kept\./);
  await reads(".findings", /Sum of setpoints\s+(32|31\.\d+) A\s+now\s+Sum of shares\s+32 A/);
  await reads(row(1), /^<img src=x[\s\S]*at its max/);
  await reads(row(2), /at the price/);
  await reads(row(4), /at its min/);
  expect(await page.title()).toBe("</title>site · Sumkeep");
  expect(await page.locator("img").count()).toBe(0);
  for (const width of [1280, 1200, 1024, 841, 700, 360]) {
    await page.setViewportSize({ width, height: 740 });
    const [table, state, scroll] = await boxesOf(page, [".boards", `${row(1)} .state`, ".scroll"]);
    expect(table.width).toBeLessThanOrEqual(scroll.width);
    expect(state.width).toBeGreaterThan(100);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }

  await click("Stop board b");
  await reads("#live", /^Unknown\.[\s\S]*The broker has lost b\./);
  await click("Start board b");
  await reads("#live .verdict", /^Kept\./);

  await click("Cut b–c");
  await click("Cut c–d");
  await reads(row(3), /cut off/);
  await reads("#live", /^Kept\.[\s\S]*2 up, 2 down/);
  await click("Mend b–c");
  await click("Mend c–d");
  await reads("#live", /^Kept\.[\s\S]*has settled[\s\S]*4 up\./);

  await up.stop();
  await reads("main", /Unknown\. The gateway does not answer\./);
  expect(await page.innerText("main")).not.toContain("Kept");
  expect([[...origins], errors]).toEqual([[url.origin], []]);
});

test.concurrent("the page gives each charger's reason, and follows a change, on a desktop", async (context) => {
  const page = await openPage(context, { width: 1280, height: 800 });
  const example = readFileSync(`${root}/test/release/fixtures/examples/chargers.yaml`, "utf8");
  const file = scratchFile("chargers.yaml", example.replace(/atMs: \d+/g, "atMs: 0"), context);
  const up = launch(["up", file], {}, context);
  await page.goto((await up.pageUrl()).href);
  // The file's ε, and the page's rounding of five shares to two decimals.
  const tolerance = 0.05 + 0.005 * Math.sqrt(5);
  /** Each of the four cars goes short of 16 A in inverse proportion to its urgency. */
  const optimumAt = (total) => [...[1, 1, 2, 3].map((a) => 16 - (64 - total) / (17 / 6) / a), 0];
  const shows = (total, rows) =>
    eventually(async () => {
      const texts = await page.locator(".boards tbody tr").allInnerTexts();
      const lines = texts.map((text) => text.replace(/\s+/g, " "));
      expect(lines).toEqual(rows.map((row) => expect.stringMatching(row)));
      const errors = optimumAt(total).map((best, i) => best - Number(lines[i].split(" ")[2]));
      expect(Math.hypot(...errors)).toBeLessThanOrEqual(tolerance);
    });
  const rounded = "● at the price, rounded down";
  const idle = /^visitor 0 \S+ 0 to 0 ● idle/;
  await shows(40, [`^bay-1 7 \\S+ 0 to 16 ${rounded}`, "^bay-2 7 ", "^taxi 11 ", /^van 13 \S+ 6 to/, idle]);

  const broker = await up.brokerUrl();
  expect((await launch(["set", file, "--broker", broker, "--total", "34"], {}, context).ended).status).toBe(
    0,
  );
  await shows(34, [
    /^bay-1 0 \S+ 0 to 16 ● off: share too small/,
    "^bay-2 0 ",
    "^taxi 10 ",
    "^van 12 ",
    idle,
  ]);
  const plot = page.getByRole("img", { name: /total over time/ });
  const topOf = (label) =>
    plot
      .locator("g", { hasText: label })
      .locator("path")
      .evaluate((path) => path.getPointAtLength(1e9).y);
  await eventually(async () =>
    expect(await topOf(/^sum of setpoints$/)).toBeGreaterThan(await topOf(/^total$/)),
  );
  const [boards, links] = await boxesOf(page, [".boards", ".network"]);
  expect(links.x).toBeGreaterThan(boards.x + boards.width);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(1280);
});

test.concurrent("a site's page gives its reasons, its meter and its day, on a phone", async (context) => {
  const page = await openPage(context, { width: 360, height: 740 });
  const each = {
    first: { priority: 1, max: 10 },
    last: { priority: -1 },
    empty: { max: 0 },
    early: { restMs: 600_000 },
    late: { restMs: 600_000 },
  };
  const meter = { topic: "mains", path: "left", timeoutMs: 600_000, reactMs: 400 };
  const ids = ["first", "early", "late", "last", "empty"];
  const { file } = await chargers(context, ids, { total: 40, unit: "A", meter }, (id) => each[id]);
  const up = launch(["up", file], {}, context);
  const [url, client] = [await up.pageUrl(), await clientAt(await up.brokerUrl(), context)];
  await page.goto(url.href);
  const reads = (selector, text) =>
    eventually(async () => expect(await page.innerText(selector)).toMatch(text));
  const gives = (left, states) =>
    eventually(async () => {
      client.publish("mains", JSON.stringify({ left }));
      const texts = await page.locator(".boards .state").allInnerTexts();
      expect(texts.map((text) => text.slice(2))).toEqual(states);
    });
  const stackedOverFirst = () =>
    page.getByRole("img", { name: /stacked/ }).evaluate((plot) => {
      const layer = (id) => [...plot.querySelectorAll("g")].find((group) => group.textContent === id);
      const heightOf = (id) => layer(id).querySelector("path").getBBox().height;
      return heightOf("early") / heightOf("first");
    });

  await reads(".findings", /Meter\s+silent\s+not heard yet; the fallback is 0 A/);
  await gives(18, ["at its max", "at its fair share", "waiting its turn", "lower priority", "idle"]);
  await reads(
    "#live",
    /^Kept\.[\s\S]*Meter\s+leaves 18 A[\s\S]*B\/s\s+in the last minute; [\d.]+ kB on the sockets/,
  );
  // The day is sampled and averaged, so 8 A on top of 10 show only once they have lasted.
  await eventually(async () => expect(await stackedOverFirst()).toBeCloseTo(1.8, 1));
  await gives(10, ["at its max", "resting", "lower priority", "lower priority", "idle"]);
  client.publish("mains", "<b>unavailable</b>");
  await reads(".reasons", /Meter: mains holds no number at left, and is ignored: <b>unavailable<\/b>/);
  await eventually(() => expect(up.output.stderr).toContain("Warning: mains holds no number"));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
