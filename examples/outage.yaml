# yaml-language-server: $schema=../schema/scenario.schema.json
#
# Six chargers behind a 63 A fuse, on a bad day: a fifth of all frames are lost, boards lose power, links are
# cut, and the house takes part of the fuse for a while.
version: 2
name: outage
unit: A
total: 63
epsilon: 0.2
seed: 2

agents:
  - &charger { id: bay-1, cost: { type: quadratic, a: 1, b: -32 }, min: 0, max: 16 }
  - { <<: *charger, id: bay-2 }
  - { <<: *charger, id: bay-3 }
  - { <<: *charger, id: taxi, cost: { type: quadratic, a: 2, b: -64 } }
  - { <<: *charger, id: van, cost: { type: quadratic, a: 3, b: -96 }, min: 6 }
  - { <<: *charger, id: visitor, cost: { type: quadratic, a: 0.75, b: -24 } }

channel: { loss: 0.2, delayMs: [5, 40] }
faults: { powerCuts: 2, partitions: 2 }
events:
  - { atMs: 20000, total: 45 }
  - { atMs: 45000, total: 63 }
