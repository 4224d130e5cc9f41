/** What a port is told, besides the agent's settings. Text is UTF-8, held as bytes. */
import type { Bytes } from "../wire/packing.ts";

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

export interface SiteWiring {
  /** How often the board looks whether anything is due. */
  pollMs: number;
  /** As Espruino's `net.connect` takes it. */
  address: object;
  username?: Bytes;
  password?: Bytes;
  /** As Espruino's `Wifi.connect` takes them. */
  wifiName?: Bytes;
  wifiOptions?: object;
  agentId: Bytes;
}

export interface ResourcesWiring extends Wiring, SiteWiring {
  /** A unit of each setpoint is 10^−decimals. */
  setpointDecimals: number[];
}

/** The device's amounts are y: the share, over the agent's coefficient if it has one. */
export interface DeviceScale {
  /** `unitsPer` share units make `perAmount` of y. */
  unitsPer: number;
  perAmount: number;
  /** The quantizer's level, and the gradient that symbol 0 stands for, as gradients in y. */
  q: number;
  center: number;
  /** The device is told share units·10^places/divisor, rounded down, in units of 10^−toldDecimals. */
  toldDecimals: number;
  places: number;
  divisor: number;
}

export interface BoardWiring extends Wiring, SiteWiring, DeviceScale {
  /** A new cost's slope is rise/slopeRun. `mostRise` is −1 if the board's cost cannot be set. */
  slopeRun: number;
  mostRise: number;
}

export const REPORT_LEAF = "report";
export const ONLINE_LEAF = "online";
export const MIN_LEAF = "min";
