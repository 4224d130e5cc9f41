/** The boards that a program can be built for. The figures are those of Espruino 2v29's board files. */
export interface BoardProfile {
  title: string;
  /** What `process.env.BOARD` says on it. */
  names: RegExp;
  wifi: boolean;
  /** Variable blocks, which hold all that JavaScript keeps in RAM. */
  blocks: number;
  storageBytes: number;
  baudRate: number;
  /** The hardware watchdog's time, where Espruino can set one. It must outlast a dial and a compaction. */
  watchdogS?: number;
  /** Whether `net.connect` stops the interpreter until it has an answer. */
  dialBlocks?: boolean;
  /** Whether `print` stops it while a cable is plugged in that nothing reads. */
  printBlocks?: boolean;
}

export const BOARDS = {
  linux: {
    title: "Espruino's Linux build",
    names: /^LINUX$/,
    wifi: false,
    blocks: Infinity,
    storageBytes: 262_144,
    baudRate: 9600,
  },
  // The least of the family, the C3's.
  esp32: {
    title: "an ESP32",
    names: /^ESP32/,
    wifi: true,
    blocks: 4095,
    storageBytes: 262_144,
    baudRate: 115_200,
    watchdogS: 60,
    dialBlocks: true,
  },
  esp8266: {
    title: "an ESP8266 with 4 MB of flash",
    names: /^ESP8266_4MB$/,
    wifi: true,
    blocks: 1600,
    storageBytes: 196_608,
    baudRate: 115_200,
  },
  "espruino-wifi": {
    title: "an Espruino WiFi",
    names: /^ESPRUINOWIFI$/,
    wifi: true,
    blocks: 8190,
    storageBytes: 65_536,
    baudRate: 9600,
    watchdogS: 25,
    printBlocks: true,
  },
} satisfies Record<string, BoardProfile>;

export type BoardName = keyof typeof BOARDS;
