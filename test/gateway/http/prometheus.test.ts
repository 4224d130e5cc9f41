import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { startBroker } from "../../../gateway/embedded-broker.ts";
import { chargers, runFleet } from "../../deploy/host/support.ts";
import { root, scratchFile } from "../../support/cli.ts";
import { eventually } from "../../support/live/live.ts";
import { findProgram } from "../../support/live/mosquitto.ts";
import { startGateway } from "../watched.ts";

const rulesFile = join(root, "examples/prometheus/alerts.yaml");
const { rules } = parse(readFileSync(rulesFile, "utf8")).groups[0];
const A_IS_OFF = 'agent_up{agent="a"} 0';

function promtool(context, args, input = "") {
  const program = findProgram("promtool");
  context.skip(!program, "promtool is not installed");
  return new Promise((resolve) => {
    const child = execFile(program, args, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, output: stdout + stderr }),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Series that hold each of these texts' samples for so many minutes, scraped twice a minute. */
function seriesOf(...spans) {
  const tables = spans.map(
    ([text]) => new Map([...text.matchAll(/^(\w.*) (\S+)$/gm)].map(([, name, value]) => [name, value])),
  );
  return [...new Set(tables.flatMap((table) => [...table.keys()]))].map((series) => ({
    series,
    values: spans
      .flatMap(([, minutes], i) => Array(2 * minutes).fill(tables[i].get(series) ?? "stale"))
      .join(" "),
  }));
}

/** That at this minute just these alerts fire. */
function firing(spans, minute, alerts) {
  const exp_samples = alerts.map((labels) => ({ labels, value: 1 }));
  const expr = 'count by (alertname, agent, resource) (ALERTS{alertstate="firing"})';
  return {
    interval: "30s",
    input_series: seriesOf(...spans),
    promql_expr_test: [{ expr, eval_time: `${minute}m`, exp_samples }],
  };
}

test("Prometheus takes the metrics, and the rules fire on a real gateway's when they should", async (context) => {
  expect(await promtool(context, ["check", "rules", rulesFile])).toMatchObject({ status: 0 });
  const odd = '<b>"\\';
  const meter = { topic: "mains", timeoutMs: 1000, fallback: 12, reactMs: 200 };
  const { plan } = await chargers(context, ["a", odd], { total: 32, meter }, () => ({ min: 6 }));
  const broker = await startBroker(plan);
  context.onTestFinished(broker.close);
  const { client, metrics } = await startGateway(context, plan, broker);
  const fleet = await runFleet(context, plan, broker);
  const showing = (reading, ...lines) =>
    eventually(async () => {
      if (reading) client.publish("mains", reading);
      const text = await metrics();
      for (const line of lines) expect(text).toContain(`\nsumkeep_${line}\n`);
      // With a board off, the last sum only grows older.
      if (!lines.includes(A_IS_OFF)) expect(text).not.toMatch(/^sumkeep_setpoints_age_seconds \d\d/m);
      return text;
    });
  const healthy = await showing("12", 'verdict{verdict="kept"} 1', "meter_amount 12", "setpoints_amount 12");
  const over = await showing("10", 'verdict{verdict="broken"} 1', "total_amount 10");
  const noMeter = await showing("", "meter_up 0", 'verdict{verdict="kept"} 1');
  await fleet.powerOff(0);
  const noBoard = await showing("12", A_IS_OFF, "meter_up 1", 'verdict{verdict="unknown"} 1');
  for (const text of [healthy, noBoard])
    expect(await promtool(context, ["check", "metrics"], text)).toEqual({ status: 0, output: "" });

  const edited = (text, name, value) =>
    text.replace(new RegExp(`^(sumkeep_${name}\\S*) .*$`, "gm"), `$1 ${value}`);
  const behind = edited(healthy, "total_amount", 11);
  const alert = (name, more = "") => `{alertname="Sumkeep${name}"${more}}`;
  const tests = [
    firing([[healthy, 30]], 29, []),
    firing([[over, 3]], 2, [alert("Broken"), alert("OverTotal")]),
    firing(
      [
        [behind, 1],
        [healthy, 2],
      ],
      1,
      [],
    ),
    firing([[behind.replace(/^sumkeep_(setpoints\w+|total_amount)/gm, '$&{resource="cpu"}'), 3]], 2, [
      alert("OverTotal", ',resource="cpu"'),
    ]),
    firing([[edited(behind, "setpoints_age_seconds", 60), 3]], 2, []),
    firing([[edited(behind, "never_over_promised", 0), 3]], 2, []),
    firing(
      [
        [healthy, 1],
        [noMeter, 4],
      ],
      2,
      [],
    ),
    firing(
      [
        [healthy, 1],
        [noMeter, 4],
      ],
      4,
      [alert("MeterSilent")],
    ),
    firing([[noBoard, 4]], 3, [alert("BoardSilent", ',agent="a"')]),
    firing([[edited(noBoard, "agent_member", 0), 17]], 16, [alert("Unchecked")]),
    firing([[edited(healthy, "total_in_force", 0), 7]], 6, [alert("TotalNotInForce")]),
    firing([['up{job="sumkeep"} 0', 4]], 3, [alert("GatewayDown")]),
  ];
  for (const { alert: name } of rules) expect(JSON.stringify(tests)).toContain(name);
  const file = scratchFile(
    "tests.json",
    { rule_files: [rulesFile], evaluation_interval: "30s", tests },
    context,
  );
  const { status, output } = await promtool(context, ["test", "rules", file]);
  expect(status, output).toBe(0);
});
