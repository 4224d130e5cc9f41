/** The part of Espruino's own interface that the port uses. */
import type { Bytes } from "../wire/packing.ts";

export interface Socket {
  on(event: "data" | "drain" | "close", listener: (this: Socket, piece: Bytes) => void): void;
  /** Throws once the socket is closed. */
  write(bytes: Bytes): void;
  /** Closes the socket at once. `end` would wait, and hold its memory, until a dead peer took what is unsent. */
  clsNow?: boolean;
}

export interface Require {
  /** `connect` throws if the host is unknown; on the Linux build also if nothing listens. */
  (name: "net"): { connect(address: object): Socket };
  (
    name: "Storage",
  ): {
    read(file: string): Bytes | undefined;
    write(file: string, bytes: Bytes): boolean;
    getStats(): { trashBytes: number };
    compact(): void;
  };
  (
    name: "Wifi",
  ): {
    connect(name?: Bytes, options?: object, onJoined?: (error: unknown) => void): void;
    stopAP(onStopped: () => void): void;
  };
  (name: "TelnetServer"): { setOptions(options: { mode: "off" }): void };
}

export interface Utilities {
  hwRand(): number;
  CRC32(bytes: Bytes): number;
  /** A view of the same bytes. */
  toArrayBuffer(bytes: Bytes): Uint8Array;
  reboot(): void;
  enableWatchdog(timeoutS: number, kicksItself: boolean): void;
  kickWatchdog(): void;
  on(event: "errorFlag", listener: (flags: string[]) => void): void;
}
