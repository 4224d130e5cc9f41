import { expect, test } from "vitest";
import { neighborsOf } from "../../../plan/graph/graph.ts";
import { spectrumOf } from "../../../plan/graph/spectrum.ts";
import { planOf } from "../../support/fleets/fleets.ts";

function graphOf(topology, count) {
  const agents = Array.from({ length: count }, (_, i) => ({
    id: `a${i}`,
    cost: { type: "quadratic", a: 1 },
  }));
  return planOf({ total: 1, agents, network: { topology } }).graph;
}

test.each(["ring", "line", "star", "complete"])(
  "iteration agrees with the closed form on a %s",
  (topology) => {
    for (const count of [3, 12, 61]) {
      const graph = graphOf(topology, count);
      const { lambda2, lambdaN } = spectrumOf(graph);
      expect(spectrumOf({ ...graph, topology: undefined })).toEqual({
        lambda2: expect.closeTo(lambda2, 7),
        lambdaN: expect.closeTo(lambdaN, 7),
      });
    }
  },
);

test("a square grid's spectrum is the sum of two lines'", () => {
  const line = spectrumOf(graphOf("line", 7));
  expect(spectrumOf(graphOf("grid", 49))).toEqual({
    lambda2: expect.closeTo(line.lambda2, 7),
    lambdaN: expect.closeTo(2 * line.lambdaN, 7),
  });
});

test("the expander has at most four neighbors, each once, and stays well connected as it grows", () => {
  for (const count of [2, 5, 6, 7, 50, 2000]) {
    const graph = graphOf("expander", count);
    for (let i = 0; i < count; i++) {
      const neighbors = neighborsOf(graph, i);
      expect([neighbors.length <= 4, new Set([i, ...neighbors]).size]).toEqual([true, neighbors.length + 1]);
    }
    expect(spectrumOf(graph).lambda2).toBeGreaterThan(0.4);
  }
});
