# The paper's quartic example, with its own settings: the node law, a softplus penalty, saturation at 20 and
# a step of 3e-5. It gives no weights, centers, total, graph or c; these are ours.
version: 1
total: 24
network: { topology: ring }
protocol:
  law: node
  map: { type: saturation, level: 20 }
  step: 0.00003
  limits: { type: penalty, shape: softplus, mu: 1, c: 1 }
agents:
  - { id: n1, cost: { type: quartic, weight: 0.62, center: 2.5 }, min: -2, max: 5 }
  - { id: n2, cost: { type: quartic, weight: 0.8, center: 3.7 }, min: -2, max: 5 }
  - { id: n3, cost: { type: quartic, weight: 0.74, center: 3.5 }, min: -2, max: 5 }
  - { id: n4, cost: { type: quartic, weight: 0.03, center: 0.8 }, min: -2, max: 5 }
  - { id: n5, cost: { type: quartic, weight: 0.94, center: 1.9 }, min: -2, max: 5 }
  - { id: n6, cost: { type: quartic, weight: 0.9, center: -1.3 }, min: -2, max: 5 }
  - { id: n7, cost: { type: quartic, weight: 0.47, center: -0.5 }, min: -2, max: 5 }
  - { id: n8, cost: { type: quartic, weight: 0.54, center: 1.4 }, min: -2, max: 5 }
  - { id: n9, cost: { type: quartic, weight: 0.01, center: -0.7 }, min: -2, max: 5 }
  - { id: n10, cost: { type: quartic, weight: 0.28, center: 3.5 }, min: -2, max: 5 }
  - { id: n11, cost: { type: quartic, weight: 0.77, center: -1.0 }, min: -2, max: 5 }
  - { id: n12, cost: { type: quartic, weight: 0.8, center: -1.2 }, min: -2, max: 5 }
