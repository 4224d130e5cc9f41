/** All that the gateway does differently for the two versions of the agent. */
import type { Fields } from "../firmware/state.ts";
import type { Bytes } from "../firmware/wire/packing.ts";
import type { Ending } from "../grade/ending.ts";
import type { Plan } from "../plan/plan.ts";
import type { Step } from "../protocol/changes/step.ts";
import type { Wire } from "../protocol/traffic/wire.ts";
import type { Change } from "../scenario/scenario.ts";
import type { Auditor } from "./audit/auditor.ts";

export interface ViewTopics {
  fleet: string;
  base: string;
  /** Version 1's, on which its keeper hears a total. */
  total?: string;
  report(index: number): string;
  online(index: number): string;
  command(index: number): string;
  link(from: number, to: number): string;
  inbox(index: number): string;
  broadcast?(index: number): string;
}

/** What a board's latest report says, beside its share and setpoint. */
export interface BoardFigures {
  minUnits: number;
  maxUnits: number;
  symbol: number;
  multiplier: number;
  clips: number;
}

export interface View {
  readonly plan: Plan;
  readonly auditor: Auditor;
  readonly topics: ViewTopics;
  readonly wire: Wire;
  /** The id of the resource, if the fleet has several. */
  readonly resource?: string;
  /** How long a device may go on drawing after its setpoint fell. */
  readonly followMs: number;
  /** Empty if the payload is damaged. */
  fieldsOf(payload: Bytes): Fields;
  /** From the reports of the boards that pass the test. */
  nextStep(isHeard: (index: number) => boolean, change: Change, startedMs: number): Step;
  figuresOf(index: number): BoardFigures | undefined;
  /** For each board that has reported, why its setpoint is what it is. */
  reasons(): (string | undefined)[];
  /** Whether a board's links carry no rounds, as it is no member. */
  isClosed(index: number): boolean;
  /** How a board's latest report shows its link at this place. */
  endOf(index: number, place: number): "up" | "down" | undefined;
  problemNow(): Pick<Ending, "problem" | "totalUnits" | "offers">;
}
