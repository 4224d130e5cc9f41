/** What a device makes of an amount: a whole number of its steps, or 0 if that is too little to be on. */
export function deviceSetpoint(units: number, stepUnits: number, onUnits: number | undefined): number {
  const stepped = Math.floor(units / stepUnits) * stepUnits;
  return onUnits && stepped < onUnits ? 0 : stepped;
}
