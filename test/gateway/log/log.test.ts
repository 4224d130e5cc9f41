import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { keeperSetupOf } from "../../../gateway/audit/setup.ts";
import { KeeperAuditor } from "../../../gateway/audit/v1/auditor.ts";
import { verifyLog } from "../../../gateway/log/verify.ts";
import { LogWriter } from "../../../gateway/log/writer.ts";
import { root, scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { cpuPlan, FIELD, logText, nextReport, recordFleet } from "../support.ts";

const { heard } = recordFleet().run(20_000);
const honest = logText(heard);
const tampered = logText([...heard, nextReport(heard, 2, { [FIELD.share]: 1 })]);
const verifyText = (text) => verifyLog(scratchFile("fleet.jsonl", text));

function openLog(path, mostBytes) {
  const auditor = new KeeperAuditor(keeperSetupOf(cpuPlan));
  let nowMs = 0;
  const head = () => [{ type: "start", version: 1, atMs: nowMs, ...auditor.setup }, ...auditor.recap(nowMs)];
  const log = new LogWriter(path, mostBytes, head);
  const feed = (observations) => {
    for (const seen of observations) {
      nowMs = seen.atMs;
      auditor.observe(seen);
      log.append(seen);
      log.flush();
    }
  };
  return { log, feed };
}

test.each([
  ["kept", 0, honest, /^Kept\./],
  ["broken", 1, tampered, /^Broken\..*\n {2}s3: its share/],
  ["unknown", 1, logText(heard.filter((seen) => seen.board !== 6)), /^Unknown\..*\n.* from s7\./],
])("verify says %s and exits with %d", (verdict, status, text, output) => {
  const path = scratchFile("fleet.jsonl", text);
  expect(sumkeep(["verify", path])).toMatchObject({ status, stdout: expect.stringMatching(output) });
  expect(JSON.parse(sumkeep(["verify", path, "--json"]).stdout).verdict).toBe(verdict);
});

test("a log of version 1 stays checkable", async () => {
  const audit = await verifyLog(join(root, "test/gateway/version-1.jsonl"));
  expect(audit).toMatchObject({ verdict: "kept", settled: true, warnings: [] });
  expect(audit.rounds).toBeGreaterThan(0);
});

test("a last line may be torn anywhere", async () => {
  const lastBytes = honest.split("\n").at(-2).length;
  for (const cut of [2, 30, lastBytes]) {
    const audit = await verifyText(honest.slice(0, -cut));
    expect(audit).toMatchObject({ verdict: "kept", warnings: [expect.stringContaining("cut short")] });
  }
});

test("a gateway that restarts appends after a torn line, and an earlier breach still counts", async () => {
  const path = scratchFile("fleet.jsonl", `${tampered}{"type":"rep`);
  const { log, feed } = openLog(path, 1e9);
  feed(heard);
  log.close();
  const audit = await verifyLog(path);
  expect(audit).toMatchObject({ verdict: "broken", settled: true, reports: 2 * heard.length + 1 });
  expect(audit.warnings).toHaveLength(1);
});

test("the gateway's verdicts are not believed, and not hidden", async () => {
  const said = (verdict) =>
    `${JSON.stringify({ type: "verdict", atMs: 0, verdict, reasons: ["s9 did it."] })}\n`;
  expect((await verifyText(tampered + said("kept"))).verdict).toBe("broken");
  expect(await verifyText(honest + said("broken"))).toMatchObject({
    verdict: "unknown",
    reasons: [expect.stringMatching(/older files.*s9 did it/)],
  });
});

test("entries of later releases are skipped, with a warning", async () => {
  expect(await verifyText(`${honest}{"type":"weather"}\n{"type":"tide"}\n`)).toMatchObject({
    verdict: "kept",
    warnings: [expect.stringMatching(/left out 2 lines .* "weather" on line \d+/)],
  });
});

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16 with CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
])("a log saved as %s gives the same audit", async (_name, encode) => {
  const text = tampered.replace('"id":"s3"', '"id":"Küche"');
  const path = join(scratchFolder(), "fleet.jsonl");
  writeFileSync(path, encode(text));
  const audit = await verifyLog(path);
  expect(audit).toEqual(await verifyText(text));
  expect(audit.reasons[0]).toMatch(/^Küche: its share/);
});

test.each([
  ["", /is not a Sumkeep log: it is empty/],
  [honest.replace('"type":"report"', '"type":"Report "'), /line 2: this line is damaged/],
  [honest.replace('"atMs":0', '"atMs":NaN'), /line 1: this line is damaged/],
  [honest.replace('"version":1', '"version":"1"'), /line 1: version is damaged/],
  ['{"total": 5}\n', /is not a Sumkeep log/],
  [honest.replace("\n", '\n{"type":"rep\n'), /line 2: this line is damaged/],
  [honest.replace('"version":1', '"version":3'), /line 1: this log has version 3/],
  [honest.replace(/"board":\d+/, '"board":12'), /line 2: the plan has no board 12/],
  [honest.replace('"fields":[1,', '"fields":["1",'), /line 2: fields\[0\] is damaged/],
  [
    honest.replace('"neighbors":[', '"neighbors":[99,'),
    /line 1: plan.agents is damaged \(a link has only one end/,
  ],
])("a file that cannot be trusted is refused (%#)", async (text, message) => {
  await expect(verifyText(text)).rejects.toThrow(message);
});

test("verify names a file that it cannot read", () => {
  expect(sumkeep(["verify", "absent.jsonl"])).toMatchObject({
    status: 2,
    stderr: "Cannot read absent.jsonl: there is no such file.\n",
  });
});

test("the log rotates within a bound, and each file can be verified alone", async () => {
  const folder = scratchFolder();
  const { log, feed } = openLog(join(folder, "log"), 10_000);
  feed(recordFleet().run(400_000).heard);
  log.close();
  expect(readdirSync(folder).sort()).toEqual(["log", "log.1", "log.2", "log.3", "log.4"]);
  for (const name of readdirSync(folder)) {
    expect(statSync(join(folder, name)).size).toBeLessThan(10_500);
    expect(await verifyLog(join(folder, name))).toMatchObject({ verdict: "kept", settled: true });
  }
});

test("a file that is not a log is left alone", () => {
  const path = scratchFile("fleet.json", '{"total": 5}');
  expect(() => openLog(path, 1e9)).toThrow(/is not a Sumkeep log/);
  expect(readFileSync(path, "utf8")).toBe('{"total": 5}');
});

test("a log that cannot be written says so, and starts afresh once it can", async () => {
  const folder = join(scratchFolder(), "logs");
  mkdirSync(folder);
  const { log, feed } = openLog(join(folder, "log"), 1);
  rmSync(folder, { recursive: true });
  feed(heard);
  expect(log.failure).toMatch(/its folder does not exist/);
  mkdirSync(folder);
  log.close();
  expect(log.failure).toBeUndefined();
  expect((await verifyLog(join(folder, "log"))).verdict).toBe("kept");
});
