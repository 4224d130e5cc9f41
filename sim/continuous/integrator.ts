/**
 * Dormand and Prince's Runge–Kutta pair of orders 5 and 4, with a step that adapts to the error. Quantizers and
 * sign maps jump, and where a solution slides along a jump, no step is small enough; the libraries give up
 * there. This one stops shrinking at a floor and goes on.
 */

/** Writes the state's rate of change. */
export type Field = (state: Float64Array, rates: Float64Array) => void;

export interface Precision {
  /** The error allowed in one step, in any one cell. */
  tolerance: number;
  leastStep: number;
}

/** Each stage's weights on the slopes before it. The last stage is the step's result. */
const STAGES = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
/** The weights of the difference between the two orders. */
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

/** A step into where the field has no value, such as past a barrier, shrinks this far below the floor. */
const DESPERATE = 2 ** -40;

export class Integrator {
  time = 0;
  private step: number;
  private readonly slopes: Float64Array[];
  private readonly trial: Float64Array;

  constructor(
    readonly state: Float64Array,
    private readonly precision: Precision,
  ) {
    this.step = precision.leastStep;
    this.slopes = STAGES.map(() => new Float64Array(state.length));
    this.trial = new Float64Array(state.length);
  }

  /** If the field has no value however small the step, the state becomes NaN. */
  advanceTo(time: number, field: Field): void {
    const { tolerance, leastStep } = this.precision;
    while (this.time < time) {
      const step = Math.min(this.step, time - this.time);
      const error = this.attempt(step, field) / tolerance;
      if (!Number.isFinite(error)) {
        this.step = step / 4;
        if (step > leastStep * DESPERATE) continue;
        this.state.fill(Number.NaN);
        this.time = time;
        return;
      }
      if (error <= 1 || step <= leastStep) {
        this.state.set(this.trial);
        this.time = step < this.step ? time : this.time + step;
      }
      const next = step * Math.max(0.2, Math.min(5, 0.9 * error ** -0.2));
      this.step = Math.max(next, Math.min(leastStep, 2 * this.step));
    }
  }

  /** Leaves the next state in `trial`, and returns an estimate of its error. */
  private attempt(step: number, field: Field): number {
    const { state, trial, slopes } = this;
    for (const [stage, weights] of STAGES.entries()) {
      for (let i = 0; i < state.length; i++) trial[i] = state[i] + step * this.blend(weights, i);
      field(trial, slopes[stage]);
    }
    let error = 0;
    for (let i = 0; i < state.length; i++) error = Math.max(error, Math.abs(step * this.blend(ERROR, i)));
    return error;
  }

  private blend(weights: number[], cell: number): number {
    let sum = 0;
    for (let stage = 0; stage < weights.length; stage++) sum += weights[stage] * this.slopes[stage][cell];
    return sum;
  }
}
