/** The boards that a program can be built for. The figures are those of Espruino 2v29's sources. */
export interface BoardProfile {
  title: string;
  /** What `process.env.BOARD` says on it. */
  names: RegExp;
  baudRate: number;
  /** Variable blocks, which hold all that JavaScript keeps in RAM. */
  blocks: number;
  stackBytes: number;
  /** The size of the interpreter's stack frames, beside those of the x86-64 build. */
  frameRatio: number;
  storageBytes: number;
  /** Storage is compacted once it holds this much of old records, each of which slows every read and write. */
  mostTrashBytes: number;
  /** What the makers of such flash promise. */
  eraseCycles: number;
  /** The longest name and password that its driver passes on whole, in bytes. Absent where there is no Wi-Fi. */
  wifi?: { nameBytes: number; passwordBytes: number; onlyAscii?: boolean };
  /** The hardware watchdog's time, where Espruino can set one. It must outlast a dial and a compaction. */
  watchdogS?: number;
  /** Whether `net.connect` stops the interpreter until it has an answer. */
  dialBlocks?: boolean;
  /** Whether `print` stops it while a cable is plugged in that nothing reads. */
  printBlocks?: boolean;
}

const ESP32C3 = {
  title: "an ESP32-C3",
  names: /^ESP32C3/,
  baudRate: 115_200,
  blocks: 4095,
  stackBytes: 15_000,
  frameRatio: 0.45,
  storageBytes: 917_504,
  mostTrashBytes: 196_608,
  eraseCycles: 100_000,
  wifi: { nameBytes: 31, passwordBytes: 63 },
  watchdogS: 60,
  dialBlocks: true,
};

/** `flash` takes the first whose names match. */
export const BOARDS = {
  linux: {
    title: "Espruino's Linux build",
    names: /^LINUX$/,
    baudRate: 9600,
    blocks: Infinity,
    stackBytes: 1_000_000,
    frameRatio: 1,
    storageBytes: 262_144,
    mostTrashBytes: 32_768,
    eraseCycles: Infinity,
  },
  esp32c3: ESP32C3,
  // Any of the family, and so with the limits of the least. The others get their blocks from what RAM is free.
  esp32: { ...ESP32C3, title: "an ESP32", names: /^ESP32/, frameRatio: 0.46 },
  "espruino-wifi": {
    title: "an Espruino WiFi",
    names: /^ESPRUINOWIFI$/,
    baudRate: 9600,
    blocks: 8190,
    // The RAM that the blocks leave.
    stackBytes: 15_000,
    frameRatio: 0.37,
    storageBytes: 65_536,
    mostTrashBytes: 65_536,
    eraseCycles: 10_000,
    wifi: { nameBytes: 32, passwordBytes: 64, onlyAscii: true },
    watchdogS: 25,
    printBlocks: true,
  },
  // No program fits its stack. It is listed so that a user is told so.
  esp8266: {
    title: "an ESP8266",
    names: /^ESP8266/,
    baudRate: 115_200,
    blocks: 1600,
    stackBytes: 5300,
    frameRatio: 0.46,
    storageBytes: 196_608,
    mostTrashBytes: 196_608,
    eraseCycles: 100_000,
    wifi: { nameBytes: 31, passwordBytes: 63 },
  },
} satisfies Record<string, BoardProfile>;

export type BoardName = keyof typeof BOARDS;

export const profileOf = (board: BoardName): BoardProfile => BOARDS[board];
