/** How a long-running command ends. */

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface Lifetime {
  /** Aborted by Ctrl-C, a termination signal or the timeout. */
  signal: AbortSignal;
  ended: Promise<void>;
  /** Adds a step to the clean-up, which runs them last first. */
  defer(step: () => unknown): void;
}

/** Runs `work`, and then its clean-up, whether it returns or throws. */
export async function withLifetime<T>(
  work: (lifetime: Lifetime) => Promise<T>,
  timeoutSeconds?: number,
): Promise<T> {
  const controller = new AbortController();
  const { signal } = controller;
  const end = (): void => controller.abort();
  // The handlers stay through the clean-up: under npx, one Ctrl-C arrives twice.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, end);
  const timer = timeoutSeconds && setTimeout(end, Math.min(1000 * timeoutSeconds, LONGEST_TIMER_MS));
  const ended = new Promise<void>((resolve) => signal.addEventListener("abort", () => resolve()));
  const steps: (() => unknown)[] = [];
  try {
    return await work({ signal, ended, defer: (step) => steps.unshift(step) });
  } finally {
    clearTimeout(timer);
    end();
    for (const step of steps) await step();
  }
}
