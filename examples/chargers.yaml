# yaml-language-server: $schema=../schema/scenario.schema.json
#
# Five EV chargers behind one 50 A fuse. Each is off or draws at least 6 A, in whole amps.
# A cost is urgency·(16 − amps)², less its constant, so the urgent ones go least short.
version: 2
name: chargers
unit: A
total: 50

agents:
  - &charger
    id: bay-1
    cost: { type: quadratic, a: 1, b: -32 }
    min: 0
    max: 16
    minOn: 6
    step: 1
  - { <<: *charger, id: bay-2 }
  - { <<: *charger, id: taxi, cost: { type: quadratic, a: 2, b: -64 } }
  # The van is never switched off.
  - { <<: *charger, id: van, cost: { type: quadratic, a: 3, b: -96 }, min: 6 }
  - { <<: *charger, id: visitor, cost: { type: quadratic, a: 0.75, b: -24 } }

events:
  # The visitor drives off. A charger whose max is 0 is idle, and frees its share.
  - { atMs: 10000, agent: visitor, max: 0 }
  # The house takes 10 A of the fuse.
  - { atMs: 20000, total: 40 }
