# The paper's CPU scheduling example, with its own settings: the node law, a squared penalty and a ring.
# It gives no loads, step or c; these are ours. `sumkeep paper` runs it under other laws and maps too.
version: 1
total: 563
network: { topology: ring }
protocol:
  law: node
  map: { type: uniform, q: 0.125 }
  step: 0.05
  limits: { type: penalty, shape: power, kappa: 2, c: 1 }
agents:
  - { id: s1, cost: { type: cpu, capacity: 2, workload: 21, occupied: 26 }, min: 0, max: 100 }
  - { id: s2, cost: { type: cpu, capacity: 2, workload: 12, occupied: 22 }, min: 0, max: 100 }
  - { id: s3, cost: { type: cpu, capacity: 2, workload: 20, occupied: 5 }, min: 0, max: 100 }
  - { id: s4, cost: { type: cpu, capacity: 2, workload: 46, occupied: 23 }, min: 0, max: 100 }
  - { id: s5, cost: { type: cpu, capacity: 2, workload: 1, occupied: 21 }, min: 0, max: 100 }
  - { id: s6, cost: { type: cpu, capacity: 2, workload: 35, occupied: 29 }, min: 0, max: 100 }
  - { id: s7, cost: { type: cpu, capacity: 2, workload: 28, occupied: 45 }, min: 0, max: 100 }
  - { id: s8, cost: { type: cpu, capacity: 2, workload: 1, occupied: 24 }, min: 0, max: 100 }
  - { id: s9, cost: { type: cpu, capacity: 2, workload: 21, occupied: 33 }, min: 0, max: 100 }
  - { id: s10, cost: { type: cpu, capacity: 2, workload: 39, occupied: 18 }, min: 0, max: 100 }
  - { id: s11, cost: { type: cpu, capacity: 2, workload: 32, occupied: 4 }, min: 0, max: 100 }
  - { id: s12, cost: { type: cpu, capacity: 2, workload: 7, occupied: 50 }, min: 0, max: 100 }
