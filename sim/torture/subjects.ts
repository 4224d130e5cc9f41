import type { Subject } from "./subject.ts";
import { version1 } from "./v1/subject.ts";
import { version2 } from "./v2/subject.ts";

/** The versions that are tortured. They take the seeds in turn. */
export const SUBJECTS: Subject[] = [version1(), version2()];

export function subjectOf(seed: number): Subject {
  return SUBJECTS[seed % SUBJECTS.length];
}
