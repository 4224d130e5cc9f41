/**
 * The optimizer keeps its state in two flat arrays of integers: a row per agent and a row per link end.
 * A board holds one agent's rows; the simulator holds a whole fleet's.
 *
 * Shares count the plan's resolution. Gradients count q/LEVEL, from the middle of the quantizer's range.
 * A symbol is a gradient in whole levels.
 */

/** Gradient units in one level of the quantizer. */
export const LEVEL = 1000;
/** Parts of a share unit in which a link carries its remainder, and the scale of other fractions. */
export const FINE = 1024;

// An agent's row.
export const SHARE = 0;
export const MIN = 1;
export const MAX = 2;
/** What the limits add to the gradient at rest, in gradient units: above zero at the max, below zero at the min. */
export const MULTIPLIER = 3;
/** What the neighbors decode from this agent's latest frame. */
export const SYMBOL = 4;
/** Hysteresis beyond half a level, in gradient units; see maps/uniform.ts. */
export const HOLD = 5;
/** The sign of the symbol's last move. */
export const HEADING = 6;
/** The proximal law's maps need no heading, so there that cell keeps λ's last leap, in gradient units. */
export const LEAP = 6;
/** The adaptive map's coder: its estimate of the gradient, and its pace. */
export const CODER = 7;
/** The proximal law's estimate λ of the price, less the fleet's first estimate, in gradient units. */
export const PRICE = 9;
/** λ just after its last leap. */
export const LANDED = 10;
/** The cost's own parameters, from here to the row's end. */
export const COST = 11;

// A link end's row.
/** All that has moved over the link toward this end, in share units. */
export const TOTAL = 0;
/** Share units per symbol of difference, times FINE. The same at both ends. */
export const GAIN = 1;
/** Fixed, like the gain: whatever a law other than the plain link law needs to know of this end. */
export const LAW = 2;
/** What rounding has left over, in share units times FINE. This cell and those after it start each epoch at 0. */
export const REMAINDER = 3;
/** The last round's transfer, in share units times FINE. */
export const VELOCITY = 4;
/** This end's copy of the neighbor's CODER cells. */
export const DECODER = 5;
export const LINK_CELLS = 7;
