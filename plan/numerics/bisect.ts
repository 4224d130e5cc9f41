/** Narrows [low, high] to where a rising test turns true, until doubles can tell no more. */
export function bisect(
  low: number,
  high: number,
  isAbove: (x: number) => boolean,
): [low: number, high: number] {
  const finest = (high - low) * 2 ** -80;
  let [below, above] = [low, high];
  for (;;) {
    const middle = below / 2 + above / 2;
    if (!(middle > below && middle < above && above - below > finest)) return [below, above];
    if (isAbove(middle)) above = middle;
    else below = middle;
  }
}
