export type Alarm = (delayMs: number, ring: () => void) => void;

/** A timer that each call sets anew. Espruino reuses a timer's id once it has rung, so that is forgotten. */
export function createAlarm(): Alarm {
  let timer: ReturnType<typeof setTimeout> | 0 = 0;
  return (delayMs: number, ring: () => void): void => {
    if (timer) clearTimeout(timer);
    timer = setTimeout(() => {
      timer = 0;
      ring();
    }, delayMs);
  };
}
