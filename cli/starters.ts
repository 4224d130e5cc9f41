/** What `sumkeep init` writes. Prose follows "## "; a line after a single "# " works once that is removed. */

const CHARGERS = `
## EV chargers behind one fuse. Only version, total and agents are required.
version: 2
name: site ## Keeps this fleet's topics apart from others on the same broker.
unit: A ## Shown after amounts. Nothing is converted.
total: 32 ## The amount to split.

## With no costs, the total is shared by priority, and then by weight.
agents:
  - id: van
    max: 16
    minOn: 6 ## It is off, or draws at least this.
    step: 1 ## It takes whole amps.
    priority: 1 ## It gets its max before the others get any.
  - id: left
    max: 16
    minOn: 6
    step: 1
    # weight: 2 ## Twice the part of an equal, as far as limits allow.
    # followMs: 5000 ## How long the car may go on drawing after its setpoint fell.
    ## With sumkeep up, the charger is told its setpoint over MQTT, and says whether a car is there.
    ## docs/devices.md has the lines for OpenEVSE, go-e and Tasmota.
    # output: { topic: left/amps/set }
    # demand: { topic: left/vehicle, flag: true }
  - id: right
    max: 16
    minOn: 6
    step: 1

## Equals that cannot all be on take turns this long.
# rotateMs: 900000

## The total is then what the house leaves: 32 less the reading of a meter that does not see the chargers.
# meter: { topic: tele/mains/SENSOR, path: ENERGY.Current, scale: -1, offset: 32 }

## Changes for the simulator. A table can hold them too: see --events.
# events:
#   - { atMs: 30000, total: 25 }
#   - { atMs: 60000, agent: right, max: 0 }
`;

const SERVERS = `
## Servers that share a budget of CPU. Only version, total and agents are required.
version: 2
name: rack ## Keeps this fleet's topics apart from others on the same broker.
unit: cores ## Shown after amounts. Nothing is converted.
total: 12 ## The amount to split.

## A server wants workload/capacity, and pays for the square of what it lacks, times its capacity.
agents:
  - id: web
    cost: { type: cpu, capacity: 1, workload: 8 }
    min: 1 ## It never gets less, even when it is cut off.
    max: 8
  - id: database
    cost: { type: cpu, capacity: 2, workload: 12 }
    min: 2
    max: 8
  - id: batch
    cost: { type: cpu, capacity: 1, workload: 3 }
    min: 0
    max: 8
    # output: { topic: batch/cores } ## With sumkeep up, each setpoint is published there.

## How close the shares must come to the optimum. Without it, the cost comes within 0.01%.
# epsilon: 0.1%

## Who talks to whom: ring, line, star, grid, complete or expander.
# network: { topology: ring }

## What the simulator does to the fleet.
# channel: { loss: 0.1, delayMs: [1, 50] }
# faults: { powerCuts: 3, partitions: 1 }

## Changes for the simulator. A table can hold them too: see --events.
# events:
#   - { atMs: 30000, total: 10 }
#   - { atMs: 60000, agent: batch, max: 0 }
`;

const GENERATORS = `
## Generators that meet a demand at the least cost. Only version, total and agents are required.
version: 2
name: grid ## Keeps this fleet's topics apart from others on the same broker.
unit: kW ## Shown after amounts. Nothing is converted.
total: 300 ## The demand.

## An output of x costs a·x² + b·x an hour.
agents:
  - id: hydro
    cost: { type: quadratic, a: 0.0001, b: 0.02 }
    min: 10 ## It never gives less, even when it is cut off.
    max: 120
  - id: gas
    cost: { type: quadratic, a: 0.0005, b: 0.1 }
    min: 20
    max: 200
  - id: diesel
    cost: { type: quadratic, a: 0.001, b: 0.16 }
    min: 0
    max: 100
    # output: { topic: diesel/kw } ## With sumkeep up, each setpoint is published there.

## How close the outputs must come to the optimum. Without it, the cost comes within 0.01%.
# epsilon: 0.1%

## What the simulator does to the fleet.
# channel: { loss: 0.1, delayMs: [1, 50] }
# faults: { powerCuts: 3, partitions: 1 }

## Changes for the simulator. A table can hold them too: see --events.
# events:
#   - { atMs: 30000, total: 250 }
#   - { atMs: 60000, agent: diesel, max: 0 }
`;

export const STARTERS = { chargers: CHARGERS, servers: SERVERS, generators: GENERATORS };
