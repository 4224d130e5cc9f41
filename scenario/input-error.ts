/** A fault in what the user gave. The command line prints its message alone and exits with 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** Integers that would not stay exact. A coarser level may cure that. */
export class OverflowError extends InputError {}
