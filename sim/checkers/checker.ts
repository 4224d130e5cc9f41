import type { Bytes } from "../../firmware/wire/packing.ts";

/** A torn write loses only what nobody has been told. The other two lose a record that was in use. */
export type Damage = "torn" | "flipped" | "wiped";

/** Watches one promise. It sees only what boards emit and store, and is called as each thing happens. */
export interface Checker<Report = unknown> {
  onBoot?(index: number): void;
  onPowerCut?(index: number): void;
  onFrame?(index: number, receivers: readonly number[], frame: Bytes): void;
  onSetpoint?(index: number, setpointUnits: number): void;
  /** A record has reached the flash whole. */
  onRecord?(index: number, record: Bytes): void;
  onDamage?(index: number, damage: Damage): void;
  onReport?(report: Report, index: number): void;
}

/** Takes a sentence that says what was broken. */
export type Breach = (sentence: string) => void;
