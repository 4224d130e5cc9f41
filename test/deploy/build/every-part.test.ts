/** Each cost, map, limit and law is in at least one of these fleets, and each fleet is built for the smallest board. */
import { expect, test } from "vitest";
import { programBuilder } from "../../../deploy/build/program.ts";
import { firmwareFlaws } from "../../../deploy/minify/language.ts";
import { scenarioSchema, toJsonSchema } from "../../../scenario/schema/schema.ts";
import { scratchFile } from "../../support/cli.ts";
import { planOf } from "../../support/fleets/fleets.ts";

const OPTIONS = {
  board: "esp32c3",
  brokerOf: () => ({ url: "mqtt://broker.example" }),
  wifi: { name: "n", password: "w" },
};

const penalty = (shape) => ({ type: "penalty", shape });
const barrier = (shape) => ({ type: "barrier", shape });
const parabola = (points) => ({
  type: "piecewise",
  points: Array.from({ length: points }, (_, k) => [(8 * k) / (points - 1), ((8 * k) / (points - 1)) ** 2]),
});

const FLEETS = [
  ["link", { type: "adaptive" }, { type: "hard" }, { type: "cpu", capacity: 2, workload: 9 }],
  ["node", { type: "uniform" }, { type: "hard" }, parabola(8)],
  ["link", { type: "linear" }, penalty("linear"), { type: "quartic", weight: 0.1, center: 3 }],
  ["node", { type: "log", q: 0.1 }, barrier("log"), { type: "polynomial", coefficients: [0, -3, 1, 0.1] }],
  [
    "node",
    { type: "sign-power", mu1: 0.5, mu2: 1.3 },
    penalty("softplus"),
    { type: "log", weight: 5, offset: 1 },
  ],
  ["link", { type: "saturation", level: 4 }, barrier("inverse"), { type: "custom" }],
  ["node", { type: "single-bit" }, penalty("power"), { type: "quadratic", a: 1, b: -9 }],
].map(([law, map, limits, cost]) => ({ protocol: { law, map, limits }, cost }));

function fleetOf({ protocol, cost }, fields = {}) {
  const file = cost.type === "custom" && {
    file: scratchFile("g.ts", "export const gradient = (x) => Math.exp(x / 4);"),
  };
  const others = ["b", "c", "d"].map((id) => ({
    id,
    cost: { type: "quadratic", a: 1, b: -4 },
    min: 0,
    max: 8,
  }));
  return planOf({
    total: 14,
    protocol,
    agents: [{ ...others[0], id: "a", cost: { ...cost, ...file } }, ...others],
    ...fields,
  });
}

test("the fleets below hold all that a scenario can name", () => {
  const { agents, protocol } = toJsonSchema(scenarioSchema).properties;
  const namesOf = ({ oneOf }) =>
    oneOf.flatMap(({ properties: { type, shape } }) =>
      (shape?.enum ?? [""]).map((name) => type.const + name),
    );
  const held = (pick) => new Set(FLEETS.map(pick).map(({ type, shape = "" }) => type + shape));
  expect(held(({ cost }) => cost)).toEqual(new Set(namesOf(agents.items.properties.cost)));
  for (const part of ["map", "limits"]) {
    expect(held((fleet) => fleet.protocol[part])).toEqual(new Set(namesOf(protocol.properties[part])));
  }
});

test.each(FLEETS)(
  "builds a $cost.type cost under the $protocol.law law, the $protocol.map.type map and $protocol.limits.type limits",
  async (fleet) => {
    const { text, blocks } = await (await programBuilder(fleetOf(fleet), OPTIONS))(0);
    expect(firmwareFlaws(text, (name) => name.length <= 2)).toEqual([]);
    expect(text).toMatch(/^[ -~\n]+$/);
    expect(blocks).toBeLessThanOrEqual(1600);
  },
);

test("refuses a cost, and a schedule, too long for the board's memory", async () => {
  const turns = [[["a", "b"]], [["a", "c"]], [["a", "d"]]];
  const long = [
    fleetOf({ cost: parabola(500) }),
    fleetOf({ cost: parabola(2) }, { network: { schedule: Array(150).fill(turns).flat() } }),
  ];
  for (const plan of long) {
    await expect((await programBuilder(plan, OPTIONS))(0)).rejects.toThrow(
      /^a: with 3 links and \d+ numbers for costs or a schedule/,
    );
  }
});
