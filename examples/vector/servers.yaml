# yaml-language-server: $schema=../../schema/scenario.schema.json
# Six servers split a cluster's CPU and memory. A server's cost rises with each, and with a mismatch between the two.
name: servers
resources:
  - { id: cpu, total: 120, unit: cores }
  - { id: memory, total: 480, unit: GB }
agents:
  - id: web-1
    # 0.5·cpu² − 0.1·cpu·memory + 0.02·memory² + 2·cpu + 0.5·memory
    cost: { type: quadratic, a: [[0.5, -0.05], [-0.05, 0.02]], b: [2, 0.5] }
    min: [2, 8]
    max: [32, 128]
  - id: web-2
    cost: { type: quadratic, a: [[0.6, -0.05], [-0.05, 0.025]], b: [1, 0.4] }
    min: [2, 8]
    max: [32, 128]
  - id: cache
    cost: { type: quadratic, a: [0.9, 0.005], b: [3, 0.1] }
    min: [1, 16]
    max: [16, 160]
  - id: batch-1
    cost: { type: quadratic, a: [0.15, 0.04], b: [1, 0.8] }
    min: [0, 0]
    max: [64, 128]
    constraints:
      # At least 2 GB for each core: 2·cpu − memory ≤ 0.
      - { b: [2, -1], max: 0 }
  - id: batch-2
    cost: { type: quadratic, a: [0.2, 0.01], b: [1, 0.6] }
    min: [0, 0]
    max: [64, 256]
    constraints:
      # The power supply: 6 W a core and 0.4 W a GB, within 200 W.
      - { b: [6, 0.4], max: 200 }
  - id: database
    cost: { type: quadratic, a: [[0.4, -0.04], [-0.04, 0.015]], b: [4, 0.2] }
    min: [4, 32]
    max: [24, 192]
