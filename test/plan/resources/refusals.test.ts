import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { z } from "zod";
import { InputError } from "../../../scenario/input-error.ts";
import { root } from "../../support/cli.ts";
import { EXAMPLES, load, readExample } from "../../support/fleets/resources.ts";

const fleet = (fields) => ({ ...readExample("servers"), ...fields });

function withAgent(fields, scenario = fleet()) {
  Object.assign(scenario.agents[0], fields);
  return scenario;
}

const costing = (a) => withAgent({ cost: { type: "quadratic", a } });
const totals = (cpu, memory) =>
  fleet({
    resources: [
      { id: "cpu", total: cpu },
      { id: "memory", total: memory },
    ],
  });
const mapped = (fields) => withAgent(fields, readExample("jobs"));

test.each(
  [
    [fleet({ total: 5 }), "total: total does not go with several resources: each resource has its own."],
    [fleet({ faults: { powerCuts: 1 } }), "faults: faults does not go with several resources"],
    [fleet({ protocol: { law: "node" } }), "protocol: protocol does not go with several resources"],
    [fleet({ resources: [] }), "resources must have at least 1 item"],
    [
      fleet({
        resources: [
          { id: "x", total: 1 },
          { id: "x", total: 1 },
        ],
      }),
      'resources[1].id: duplicate id "x"',
    ],
    [
      fleet({ network: { links: [["web-1", "web-2"]], directed: true } }),
      "network.directed: several resources need fixed links",
    ],
    [totals(5, 480), "resources[0].total: "],
    [totals(120, 4800), "resources[1].total: "],
    [withAgent({ min: [2] }), "agents[0].min: min must have one item for each resource, so 2, but has 1."],
    [withAgent({ min: [2, 200] }), "agents[0].min[1]: min (200) is above max (128)."],
    [withAgent({ max: undefined }), "max is missing"],
    [withAgent({ min: [-1e7, 8] }), 'agents[0].min: these limits let its share of "cpu" go'],
    [withAgent({ start: [1, 8] }), "agents[0].start[0]: "],
    [
      costing([
        [1, 2],
        [2, 1],
      ]),
      'agents[0].cost: the cost of "web-1" is not convex',
    ],
    [costing([1, [0, 1]]), "agents[0].cost.a[1]: a must be all numbers, or all rows."],
    [withAgent({ constraints: [{ a: [-1, 0], max: 1 }] }), "agents[0].constraints[0]: this constraint of"],
    [withAgent({ constraints: [{ max: 1 }] }), "this constraint depends on no setpoint"],
    [
      withAgent({
        constraints: [
          {
            a: [
              [16, -4],
              [-4, 1],
            ],
            max: 0,
          },
        ],
      }),
      "this constraint leaves no room",
    ],
    [withAgent({ constraints: [{ b: [1, 1], max: 5 }] }), "no setpoints were found"],
    [
      mapped({
        coefficients: [
          [1, 2, 3],
          [2, 4, 6],
        ],
      }),
      "agents[0].coefficients: the rows of coefficients must be independent",
    ],
    [
      mapped({
        coefficients: [
          [1, 2, 3],
          [2, 4],
        ],
      }),
      "agents[0].coefficients[1]: this row must have one item for each setpoint",
    ],
    [mapped({ cost: { type: "quadratic", a: [0, 0, 0] } }), "agents[0].cost: the cost must curve upward"],
  ].map(([scenario, cause]) => ({ plan: () => load(scenario), cause })),
)("refuses: $cause", ({ plan, cause }) => {
  expect(plan).toThrow(InputError);
  expect(plan).toThrow(cause);
});

test("warns of what is kept only at rest", () => {
  const floor = withAgent({ constraints: [{ b: [-1, -1], max: -50 }] });
  expect(load(floor).plan.warnings).toEqual([
    expect.stringContaining('For "web-1", a constraint is broken with'),
  ]);
  const gives = mapped({
    coefficients: [
      [8, 2, -1],
      [1, 6, 3],
    ],
  });
  expect(load(gives).plan.warnings).toEqual([
    expect.stringContaining('For "north", a coefficient is below 0'),
  ]);
});

test("the JSON Schema for editors takes the examples, and no mix of the two formats", () => {
  // Zod cannot read a "not". The only one keeps a keeper out of version 2.
  const text = readFileSync(join(root, "schema/scenario.schema.json"), "utf8");
  const schema = z.fromJSONSchema(JSON.parse(text, (key, value) => (key === "not" ? undefined : value)));
  const scalar = JSON.parse(readFileSync(join(root, "test/release/fixtures/examples/cpu.json"), "utf8"));
  for (const scenario of [scalar, ...EXAMPLES.map(readExample)])
    expect(schema.safeParse(scenario).error).toBeUndefined();
  expect(schema.safeParse(fleet({ total: 5 })).success).toBe(false);
  expect(schema.safeParse(withAgent({ min: 2 })).success).toBe(false);
});
