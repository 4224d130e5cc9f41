import type { Subject } from "./subject.ts";
import { version1 } from "./v1/subject.ts";

/** The versions that are tortured. They take the seeds in turn. */
export const SUBJECTS: Subject[] = [version1()];

export function subjectOf(seed: number): Subject {
  return SUBJECTS[seed % SUBJECTS.length];
}
