# yaml-language-server: $schema=../../schema/scenario.schema.json
# Five chargers split what is left of a fuse on each of three phases. Each would like its max, and some are in more of
# a hurry: a cost of w·(amps − max)² on each phase.
name: three-phases
resources:
  - { id: L1, total: 80, unit: A }
  - { id: L2, total: 63, unit: A }
  - { id: L3, total: 50, unit: A }
agents:
  - id: van
    cost: { type: quadratic, a: [3, 3, 3], b: [-192, -192, -192], c: 9216 }
    min: [0, 0, 0]
    max: [32, 32, 32]
    constraints:
      # Its cable's heat goes with the sum of the squares, and allows 20 A on all three.
      - { a: [1, 1, 1], max: 1200 }
  - id: taxi
    cost: { type: quadratic, a: [2, 2, 2], b: [-128, -128, -128], c: 6144 }
    min: [6, 6, 6]
    max: [32, 32, 32]
    constraints:
      # At most 2 A in the neutral: L1² + L2² + L3² − L1·L2 − L2·L3 − L3·L1 ≤ 2².
      - { a: [[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]], max: 4 }
  - id: bay-1
    cost: { type: quadratic, a: [1, 1, 1], b: [-64, -64, -64], c: 3072 }
    min: [0, 0, 0]
    max: [32, 32, 32]
  - id: bay-2
    cost: { type: quadratic, a: [2, 2, 2], b: [-64, -64, -64], c: 1536 }
    min: [0, 0, 0]
    max: [16, 16, 16]
  - id: scooter
    # One phase only.
    cost: { type: quadratic, a: [4, 0, 0], b: [-128, 0, 0], c: 1024 }
    min: [0, 0, 0]
    max: [16, 0, 0]
