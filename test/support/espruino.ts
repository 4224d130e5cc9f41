/** The path of Espruino's Linux build; skips the test where none is named. */
export function espruinoBin(context) {
  context.skip(!process.env.ESPRUINO_BIN, "ESPRUINO_BIN does not name Espruino's Linux build");
  return process.env.ESPRUINO_BIN;
}
