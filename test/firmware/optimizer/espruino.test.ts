/** Every part of the optimizer gives the same integers on the real interpreter as in Node. */
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { FIRMWARE, importOfParts } from "../../../deploy/build/bundle.ts";
import { killEspruino, spawnEspruino } from "../../../deploy/host/espruino-process.ts";
import { SHARE } from "../../../firmware/optimizer/layout.ts";
import { partsOf } from "../../../plan/firmware-parts.ts";
import { Lockstep } from "../../../plan/lockstep.ts";
import { scratchFile, scratchFolder, sumkeep } from "../../support/cli.ts";
import { espruinoBin } from "../../support/espruino.ts";
import { planOf } from "../../support/fleets/fleets.ts";
import { named, PAIRINGS, pressed } from "../../support/fleets/paper-fleets.ts";
import { PATIENT } from "../../support/live/watch.ts";
import { cycle } from "../../support/paper-formulas.ts";

/** The plan's parts, around a loop that takes the whole fleet through its rounds and prints every cell. */
function programOf(plan, rounds) {
  const { keep: _, ...parts } = partsOf(plan, 0);
  const gradients = Object.fromEntries(
    plan.scenario.agents.map((_agent, i) => [`gradient${i}`, partsOf(plan, i).gradient]),
  );
  const { optimizer, rowCells } = new Lockstep(plan);
  const json = (values) => JSON.stringify([...values]);
  const contents = `
    ${importOfParts({ ...parts, ...gradients })}
    import { LINK_CELLS } from "./optimizer/layout.ts";
    import { createOptimizer, speak } from "./optimizer/optimizer.ts";
    var firstEnd = ${json(plan.graph.firstEnd)}, neighbor = ${json(plan.graph.neighbor)}, codes = [], i, end;
    var optimizer = createOptimizer(${JSON.stringify(plan.fleet)}, { ${Object.keys(parts)} },
      new Float64Array(${json(optimizer.agentRows)}), neighbor.length);
    var gradients = [${Object.keys(gradients)}];
    optimizer.linkRows.set(${json(optimizer.linkRows)});
    for (; optimizer.round < ${rounds}; optimizer.round++) {
      for (i = 0; i + 1 < firstEnd.length; i++) {
        optimizer.parts.gradient = gradients[i];
        codes[i] = speak(optimizer, i * ${rowCells});
      }
      for (i = 0; i + 1 < firstEnd.length; i++)
        for (end = firstEnd[i]; end < firstEnd[i + 1]; end++)
          exchange(optimizer, i * ${rowCells}, end * LINK_CELLS, codes[neighbor[end]]);
    }
    // In two halves, so that nothing rests on how a wide number is printed.
    for (var rows of [optimizer.agentRows, optimizer.linkRows])
      for (i = 0; i < rows.length; i++) print("cell", Math.floor(rows[i] / 1e8), rows[i] - Math.floor(rows[i] / 1e8) * 1e8);
    quit();`;
  const options = { bundle: true, write: false, format: "cjs", tsconfigRaw: {} };
  return buildSync({ ...options, stdin: { contents, resolveDir: FIRMWARE } }).outputFiles[0].text;
}

async function expectSameIntegers(context, scenario, rounds) {
  const bin = espruinoBin(context);
  const plan = planOf(scenario);
  const folder = scratchFolder();
  writeFileSync(join(folder, "rounds.js"), programOf(plan, rounds));
  const child = spawnEspruino(bin, folder, ["rounds.js"]);
  onTestFinished(() => killEspruino(child));
  let printed = "";
  child.stdout.on("data", (text) => {
    printed += text;
    if (/Uncaught/.test(printed)) killEspruino(child);
  });
  await once(child.stdout, "close");

  const fleet = new Lockstep(plan);
  while (fleet.rounds < rounds) fleet.round();
  const cells = [...printed.matchAll(/cell (\S+) (\S+)/g)].map(([, high, low]) => high * 1e8 + Number(low));
  const { agentRows, linkRows } = fleet.optimizer;
  expect(fleet.column(SHARE)).not.toEqual(plan.startUnits);
  expect(cells, printed.slice(-300)).toEqual([...agentRows, ...linkRows].map((cell) => cell + 0));
}

/** Two agents start next to a limit and press on it at once. */
function nearLimits(protocol) {
  const scenario = pressed(protocol);
  for (const [i, start] of [17.5, 17.9, 0.3, 17.9, 1.4].entries()) scenario.agents[i].start = start;
  return scenario;
}

test.for(PAIRINGS)("$name", ({ law, map, limits }, context) =>
  expectSameIntegers(context, nearLimits({ law, map, limits, step: 0.02 }), 12),
);

const COSTS = [
  ["quartic", (i) => ({ type: "quartic", weight: 0.3 + i, center: 4 * i })],
  ["polynomial", (i) => ({ type: "polynomial", coefficients: [1, -i, 0.5, 0.01 * i, 0, 1e-4] })],
  ["log", (i) => ({ type: "log", weight: 1 + i, offset: 0.5 })],
  [
    "piecewise",
    (i) => ({
      type: "piecewise",
      points: [
        [0, 0],
        [10, 10 * i],
        [12, 14 * i + 2],
        [18, 200],
      ],
    }),
  ],
  [
    "custom",
    (i) => ({
      type: "custom",
      file: scratchFile("g.ts", "export const gradient = (x, [k]) => k * Math.cosh(x / 3);"),
      parameters: [1 + i],
    }),
  ],
];

test.for(COSTS)("a %s cost", ([, costOf], context) => {
  const scenario = pressed();
  for (const [i, agent] of scenario.agents.entries()) agent.cost = costOf(i);
  return expectSameIntegers(context, scenario, 40);
});

test.for([
  ["encodeNearest", {}],
  ["encodeSwaying", { protocol: { map: { type: "uniform" } } }],
  ["encodeAhead", { channel: { bits: 1 } }],
  ["encodeAdaptive", { protocol: { map: { type: "adaptive", q: 0.05 } } }],
])("the proximal law under %s, with every kind of cost", ([encoder, rest], context) => {
  espruinoBin(context);
  const agents = COSTS.map(([id, costOf], i) => ({ id, cost: costOf(i), min: 0, max: 18 })).concat(
    [0, 0.1, 30].map((a, i) => ({ id: `q${i}`, cost: { type: "quadratic", a, b: -i }, min: 1, max: 9 })),
  );
  const scenario = { version: 2, total: 60, agents, ...rest };
  expect(partsOf(planOf(scenario), 0).encode.name).toBe(encoder);
  return expectSameIntegers(context, scenario, 70);
});

test.for([
  ["directed", { topology: "ring", directed: true }],
  ["changing", { schedule: [named(cycle(5).slice(0, 2)), named(cycle(5).slice(2))] }],
])("a %s graph", ([, network], context) => expectSameIntegers(context, { ...pressed(), network }, 90));

test.for([
  [
    "the node law under a barrier",
    { law: "node", map: { type: "log", q: 1 }, limits: { type: "barrier", shape: "log", c: 20 } },
    {},
  ],
  [
    "a penalty on a changing graph",
    { limits: { type: "penalty", shape: "softplus" } },
    { network: { schedule: [named([[0, 1]]), named([[1, 2]])] } },
  ],
  ["a directed graph", {}, { network: { topology: "ring", directed: true } }],
])(
  "built programs with three kinds of cost end where the simulator does: %s",
  ([, protocol, rest], context) => {
    espruinoBin(context);
    const costs = [
      { type: "quartic", weight: 0.02, center: 1 },
      { type: "log", weight: 9, offset: 1 },
      { type: "polynomial", coefficients: [0, -9, 0.5] },
    ];
    const agents = costs.map((cost, i) => ({ id: `s${i}`, cost, min: 0, max: 8, coefficient: 1 + i / 2 }));
    const file = scratchFile("s.json", {
      total: 20,
      agents,
      protocol,
      resolution: "0.01",
      timing: PATIENT,
      ...rest,
    });
    const [simulated, live] = [["run"], ["up", "--engine", "espruino", "--until-settled"]].map((command) =>
      sumkeep([...command, file, "--json"]),
    );
    expect(live.status, live.stderr).toBe(0);
    const sharesOf = ({ stdout }) => JSON.parse(stdout).agents.map(({ share }) => share);
    expect(sharesOf(live)).toEqual(sharesOf(simulated));
  },
);
