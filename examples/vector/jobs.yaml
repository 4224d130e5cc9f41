# yaml-language-server: $schema=../../schema/scenario.schema.json
# Σ A_i·y_i = b. Each site runs several kinds of job, and its setpoints y are how many of each it runs in a second.
# A column of `coefficients` is what one such job takes of the shared uplink and of the shared disks.
name: jobs
resources:
  - { id: uplink, total: 900, unit: Mbit/s }
  - { id: disk, total: 600, unit: MB/s }
agents:
  - id: north
    # Streams, backups and indexing.
    coefficients: [[8, 2, 1], [1, 6, 3]]
    cost: { type: quadratic, a: [1, 1.5, 0.8], b: [4, 2, 1] }
    min: [0, 0, 0]
    max: [40, 30, 12]
  - id: south
    # Streams and backups.
    coefficients: [[6, 1], [1, 5]]
    cost: { type: quadratic, a: [[0.8, 0.2], [0.2, 1.2]], b: [3, 3] }
    min: [0, 0]
    max: [50, 40]
  - id: east
    # Streams, backups, indexing and thumbnails.
    coefficients: [[8, 2, 1, 4], [1, 6, 3, 2]]
    cost: { type: quadratic, a: [1.4, 1, 2, 0.6], b: [2, 5, 1, 6] }
    min: [2, 0, 0, 0]
    max: [40, 30, 30, 30]
    constraints:
      # It can start 60 jobs a second in all.
      - { b: [1, 1, 1, 1], max: 60 }
  - id: west
    # With no coefficients, the setpoints are the resources themselves.
    cost: { type: quadratic, a: [0.03, 0.05], b: [0.5, 0.5] }
    min: [0, 0]
    max: [300, 200]
