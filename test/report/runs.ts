/** Made-up runs, so that each odd case can be put on a page without a fleet that produces it. */
import { graphOf } from "../../plan/graph/graph.ts";

export const HOSTILE_IDS = [
  '</title></svg><img src=x onerror="document.title=1">',
  "\" onmouseover='x' &amp; ]]>",
  "\x1b[2J\x9b31m\r\nSettled\x07",
  "\u202egnirts\ud800\uffff",
  "充電器一号",
  `${"x".repeat(5000)}-end`,
];

export function graphFor(ids, network) {
  return graphOf({ scenario: { agents: ids.map((id) => ({ id })), network }, locate: () => "test" });
}

export const idsFor = (count) => Array.from({ length: count }, (_, i) => `a${i + 1}`);

/** Shares that close in on their optima by a tenth each round. */
export function runOf({
  ids = idsFor(4),
  network = { topology: "ring" },
  rounds = 60,
  result = {},
  sample,
  marks = [],
} = {}) {
  const optimum = (i) => 10 + (i % 7);
  const total = ids.reduce((sum, _, i) => sum + optimum(i), 0);
  const shown = ids.slice(0, 64).map((_, i) => i);
  const samples = Array.from({ length: rounds + 1 }, (_, round) => ({
    round,
    shares: shown.map((i) => optimum(i) + (total / ids.length - optimum(i)) * 0.9 ** round),
    error: 10 * 0.9 ** round,
    costGap: 100 * 0.81 ** round,
    shareSum: total,
    total,
    ...sample?.(round, total),
  }));
  return {
    title: "site.json",
    graph: graphFor(ids, network),
    history: { shown, samples, marks },
    result: {
      status: "settled",
      rounds,
      total: `${total}`,
      unit: "A",
      agents: ids.map((id, i) => ({
        id,
        share: `${optimum(i)}`,
        setpoint: `${optimum(i)}`,
        optimum: optimum(i),
      })),
      setpointSum: `${total}`,
      price: 2.5,
      optimalPrice: 2.4871,
      cost: 1000.02,
      optimalCost: 1000,
      error: 0.018,
      epsilon: 0.108,
      q: 0.125,
      bits: 10,
      clipped: false,
      maxSumError: "0",
      traffic: {
        gradientBitsPerLink: 600,
        messages: 1440,
        payloadBytes: 2880,
        mqttBytes: 43_200,
        socketBytes: 110_000,
        restBytesPerHour: 600_000,
      },
      failures: [],
      warnings: [],
      ...result,
    },
  };
}

const clocked = (round, total) => ({ ms: 1000 * round, setpointSum: total - 8 * 0.9 ** round });

export const RUNS = {
  "a plain run": () => runOf(),
  "one agent and no rounds": () =>
    runOf({ ids: ["only"], rounds: 0, result: { error: 0, epsilon: 0 }, sample: () => ({ error: 0 }) }),
  "an error that reaches zero": () => runOf({ sample: (round) => round > 30 && { error: 0 } }),
  "no ε": () => runOf({ ids: idsFor(171), network: {}, result: { epsilon: null } }),
  "a diverged run": () =>
    runOf({
      result: { status: "diverged", error: Infinity, cost: Number.NaN, failures: ["The run diverged."] },
      sample: (round) => ({
        error: 1e6 ** round,
        shares: [1, -1, 1, -1].map((sign) => sign * (-1e6) ** round),
      }),
    }),
  faults: () =>
    runOf({
      sample: clocked,
      result: { elapsedMs: 60_000 },
      marks: [
        { kind: "power cut", fromMs: 5000, toMs: 12_000, label: "a2 loses power" },
        { kind: "partition", fromMs: 9000, toMs: 30_000, label: "a1 and a2 are cut off" },
        { kind: "change", fromMs: 58_000, toMs: 58_000, label: "the total becomes 40" },
      ],
    }),
  "hostile text": () => ({
    ...runOf({
      ids: HOSTILE_IDS,
      sample: clocked,
      marks: HOSTILE_IDS.map((label, i) => ({ kind: "wipe", fromMs: 9000 * i, toMs: 9000 * i + 500, label })),
      result: {
        unit: HOSTILE_IDS[0] + HOSTILE_IDS[2],
        failures: HOSTILE_IDS.slice(0, 4),
        warnings: HOSTILE_IDS,
      },
    }),
    title: HOSTILE_IDS[0],
  }),
};
