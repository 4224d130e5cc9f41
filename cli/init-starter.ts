/** What `sumkeep init` writes. Prose follows "## "; a line after a single "# " works once that is removed. */
export const STARTER = `
## A Sumkeep scenario. Only total and agents are required; the planner chooses the rest.
version: 1
name: site ## Keeps this fleet's topics apart from others on the same broker.
unit: A ## Shown after amounts. Nothing is converted.
total: 32 ## The amount to split.

## Each agent's cost says what a share of x costs it. The fleet finds the least sum of costs.
## For an agent that wants w, with urgency u, write a: u and b: -2·u·w. That is u·(x − w)², less a constant.
agents:
  - id: workshop
    cost: { type: quadratic, a: 2, b: -64 } ## Wants 16, with urgency 2.
    min: 6 ## It never gets less, even when it is cut off.
    max: 16
  - id: heater
    cost: { type: quadratic, a: 1, b: -32 }
    min: 0
    max: 16
  - id: charger
    cost: { type: quadratic, a: 1, b: -32 }
    min: 0
    max: 16
    # minOn: 6 ## The device is off, or uses at least this.
    # step: 1 ## It takes whole steps, so its setpoint rounds down.

## How close the shares must come to the optimum. Without it, the cost comes within 0.01%.
# epsilon: 0.01

## Who talks to whom: ring, line, star, grid, complete or expander.
# network: { topology: ring }

## What the simulator does to the fleet.
# channel: { loss: 0.1, delayMs: [1, 50] }
# faults: { powerCuts: 3, partitions: 1 }

## Changes while it runs. Boards are planned to take these, and sumkeep set makes others.
# events:
#   - { atMs: 30000, total: 25 }
#   - { atMs: 60000, agent: charger, max: 0 }
`;
