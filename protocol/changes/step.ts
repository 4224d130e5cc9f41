/** One step toward a change, as either version's `nextStep` gives it. */
import type { Bytes } from "../../firmware/wire/packing.ts";

export type Step =
  /** Nothing was sent, and nothing changes. */
  | { state: "refused"; reason: string }
  /** Not stored yet. Publish the commands, if any, and ask again when reports have come. */
  | { state: "pending"; commands: { index: number; bytes: Bytes }[]; waitingFor: number[] }
  /** Stored, so it survives a power cut; but the fleet has yet to make room for it. */
  | { state: "accepted"; waitingFor: number[] }
  | { state: "in force" };

export const IN_FORCE: Step = { state: "in force" };

export function refused(reason: string): Step {
  return { state: "refused", reason };
}

export function waitFor(waitingFor: number[]): Step {
  return { state: "pending", commands: [], waitingFor };
}

/** For a dead board that the others cannot release. */
export function standInAdvice(id: string): string {
  return `See that its device is off, erase it, run "sumkeep agent --agent ${id}" in its place, and try again.`;
}
