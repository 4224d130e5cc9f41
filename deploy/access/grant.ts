/** What one login may do. */
export interface Grant {
  /** Who it is, in one line. */
  who: string;
  user: string;
  reads: string[];
  writes: string[];
}

/** The part of an access list that depends on the fleet's version. */
export interface Rights {
  /** By index. */
  boards: Pick<Grant, "reads" | "writes">[];
  /** All that the fleet says and hears. */
  watched: string[];
  commands: string[];
  meter: string[];
}
