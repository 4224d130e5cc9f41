/** What a port is told, besides the agent's settings. Text is UTF-8, held as bytes. */
import type { Bytes } from "../packing.ts";

export interface Wiring {
  /** All that this board writes goes to this, followed by a neighbor's index or one of the leaves below. */
  ownPrefix: string;
  /** The filters that it subscribes to. */
  filters: string[];
  clientId: string;
  /** A share unit is 10^−decimals of the scenario's unit. */
  decimals: number;
  /** A longer packet cannot be a valid message, and is skipped. */
  mostBytes: number;
  /** The gap between pings, and the wait for the broker's answer. */
  pingMs: number;
  answerMs: number;
  keepAliveS: number;
}

export interface BoardWiring extends Wiring {
  /** How often the board looks whether anything is due. */
  pollMs: number;
  /** As Espruino's `net.connect` takes it. */
  address: object;
  username?: Bytes;
  password?: Bytes;
  /** As Espruino's `Wifi.connect` takes them. */
  wifiName?: Bytes;
  wifiOptions?: object;

  // For the user's code.
  agentId: Bytes;
  /** `unitsPer` share units make `perAmount` of the scenario's unit. One of the two is 1. */
  unitsPer: number;
  perAmount: number;
  /** The quantizer's level, and the gradient that symbol 0 stands for. */
  q: number;
  center: number;
  /** A new cost's slope is rise/slopeRun. `mostRise` is −1 if the board's cost cannot be set. */
  slopeRun: number;
  mostRise: number;
}

export const REPORT_LEAF = "report";
export const ONLINE_LEAF = "online";
export const MIN_LEAF = "min";
