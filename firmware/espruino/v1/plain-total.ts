/**
 * A plain decimal, such as "32", "-0.5" or "17.25\n", in share units and rounded down; undefined for anything
 * else. It goes digit by digit, since a float would make 0.29 into 28.999… hundredths.
 */
export function parseUnits(payload: string, decimals: number): number | undefined {
  const text = payload.trim();
  const negative = text[0] === "-";
  const halves = text.substr(negative ? 1 : 0).split(".");
  const digits = halves.join("");
  const kept = halves[0].length + decimals;
  let units = 0;
  let cut = 0;
  if (!digits || halves.length > 2) return undefined;
  for (let i = 0; i < kept || i < digits.length; i++) {
    const digit = "0123456789".indexOf(digits[i] || "0");
    if (digit < 0) return undefined;
    if (i < kept) units = units * 10 + digit;
    else if (digit) cut = 1;
  }
  return negative ? 0 - units - cut : units;
}
