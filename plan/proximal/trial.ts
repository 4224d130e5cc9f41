/** One choice of settings, tried on the firmware's own optimizer and judged by what it sends until it falls silent. */
import { MULTIPLIER, SHARE, SYMBOL } from "../../firmware/optimizer/layout.ts";
import { InputError } from "../../scenario/input-error.ts";
import { Lockstep } from "../lockstep.ts";
import { priceOf } from "../numerics/scale.ts";
import type { Plan } from "../plan.ts";
import type { Problem } from "../problem/problem.ts";
import type { Limit } from "../tuning/culprits.ts";
import { wantedLevel } from "./accuracy.ts";
import type { Choice } from "./choice.ts";
import { draftOf } from "./draft.ts";
import type { Setting } from "./setting.ts";
import { type Rest, type Sizes, sizesAt } from "./sizes.ts";
import { enterStage } from "./stages.ts";

/** What MQTT adds to each frame: a header and a short topic. */
const OVERHEAD_BYTES = 11;

/** A fleet that starts at its optimum rests at once under any ρ. So each doubling away from the guess costs this. */
const STRAYING_ROUNDS = 1;

/** A lap is long enough for what a leap stirs up to die down: at least this, and as long as the fleet took to rest. */
const SHORTEST_LAP = 256;

export class Trial {
  /** How many times coarser it is than the ε asked for, or than the default accuracy wants; at least 1. */
  readonly coarseness: number;
  private readonly fleet: Lockstep;
  /** Whether the first price lay outside the quantizer's range. */
  clipped = false;
  /** A limit whose stand-in held a share back from its first rest. */
  heldBy?: Limit;
  /** Each rest so far: that of the stated problem, and then of the stages. */
  private readonly rests: (Rest & { rounds: number })[] = [];
  private problem: Problem;

  private constructor(
    readonly setting: Setting,
    readonly choice: Choice,
    private readonly draft: Plan,
  ) {
    const { epsilon } = setting.loaded.scenario;
    const times = epsilon ? (draft.epsilon ?? 0) / epsilon : draft.scale.q / wantedLevel(setting, choice);
    this.coarseness = Math.max(1, times);
    this.problem = setting.stated;
    this.fleet = new Lockstep(draft, setting.changes ? false : undefined);
  }

  /** Undefined where a board's integers could not hold that choice. */
  static of(setting: Setting, choice: Choice): Trial | undefined {
    try {
      return new Trial(setting, choice, draftOf(setting, choice));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  get plan(): Plan {
    return {
      ...this.draft,
      fleet: { ...this.draft.fleet, lapRounds: Math.max(SHORTEST_LAP, this.rests[0]?.rounds ?? 0) },
      proximal: this.draft.proximal && { ...this.draft.proximal, rounds: this.rests[0]?.rounds },
    };
  }

  get rounds(): number {
    return this.fleet.rounds;
  }

  get isSilent(): boolean {
    return this.rests.length > this.setting.stages.length;
  }

  /** At its first rest, or where it has got to. */
  get sizes(): Sizes {
    return this.rests[0]?.sizes ?? this.sizesNow();
  }

  get laterRests(): Rest[] {
    return this.rests.slice(1);
  }

  private sizesNow(): Sizes {
    const { scale } = this.draft;
    const symbols = this.fleet.column(SYMBOL).sort();
    const [low, middle, high] = [0.25, 0.5, 0.75].map((part) => symbols[Math.floor(part * symbols.length)]);
    const shares = this.fleet.column(SHARE).map((units) => units * scale.unit);
    const { span, stiffness } = this.setting;
    const doubt = (this.draft.restLevels + high - low) * scale.q;
    return sizesAt({ stated: this.problem, span, stiffness }, shares, priceOf(scale, middle), doubt);
  }

  private pressedStandIn(): Limit | undefined {
    const { stated, ranges } = this.setting;
    const { deadBand = 0 } = this.draft.fleet;
    for (const [index, push] of this.fleet.column(MULTIPLIER).entries()) {
      const side = push > 0 ? "upper" : "lower";
      if (Math.abs(push) > deadBand && ranges.bounded[side][index] !== stated[side][index])
        return { index, field: push > 0 ? "max" : "min" };
    }
    return undefined;
  }

  /** What each agent has sent so far. */
  get bytes(): number {
    const strayed = STRAYING_ROUNDS * Math.abs(Math.log2(this.choice.stiffness / this.setting.stiffness));
    return (this.rounds + strayed) * (OVERHEAD_BYTES + this.draft.fleet.frameBytes);
  }

  /** Runs until it is silent, has run this many rounds, or has sent this many bytes. */
  run(mostRounds: number, mostBytes = Infinity): void {
    const { fleet } = this;
    const left = Math.floor((mostBytes - this.bytes) / (OVERHEAD_BYTES + this.draft.fleet.frameBytes));
    const last = Math.min(mostRounds, fleet.rounds + left);
    for (fleet.runTo(last); fleet.atRest && !this.isSilent; fleet.runTo(last)) {
      if (this.rests.length === 0) [this.clipped, this.heldBy] = [fleet.restsClipped, this.pressedStandIn()];
      const stage = this.setting.stages[this.rests.length];
      this.rests.push({ problem: this.problem, sizes: this.sizesNow(), rounds: fleet.rounds });
      if (!stage) return;
      enterStage(fleet, this.problem, stage);
      this.problem = stage;
      fleet.round();
    }
  }
}

/** The trial that falls silent in the fewest bytes. They take turns, so that none runs much longer than that one. */
export function race(trials: Trial[], mostRounds: number): Trial | undefined {
  let best: Trial | undefined;
  for (let rounds = 16, isLast = false; !isLast; rounds = Math.ceil(1.25 * rounds)) {
    // Once one is silent, the others go on only while they could still beat it.
    isLast = best !== undefined || rounds >= mostRounds;
    for (const trial of trials) {
      trial.run(isLast ? mostRounds : rounds, best?.bytes);
      if (trial.isSilent && !(best && best.bytes <= trial.bytes)) best = trial;
    }
  }
  return best;
}
