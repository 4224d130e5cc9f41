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

/** What the loop and the MQTT client need, in any program. */
export interface ClientWiring extends Pick<Wiring, "mostBytes" | "pingMs" | "answerMs"> {
  /** How often the board looks whether anything is due. */
  pollMs: number;
  watchdogS: number;
  /** See deploy/build/boards.ts. */
  mostTrashBytes: number;
  /** As Espruino's `net.connect` takes it. */
  address: object;
  /** The whole CONNECT; and what follows its acceptance, which is the SUBSCRIBE and "1" on the presence topic. */
  connect: Bytes;
  greeting: Bytes;
  /** While this much waits for the network, more is dropped. */
  mostUnsentBytes: number;
  /** As Espruino's `Wifi.connect` takes them. */
  wifiName?: Bytes;
  wifiOptions?: object;
}

export interface ResourcesWiring extends Pick<Wiring, "ownPrefix"> {
  agentId: Bytes;
  /** A unit of each setpoint is 10^−decimals, and these are the units that are always safe. */
  setpointDecimals: number[];
  lowestSetpoints: number[];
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

export interface DeviceWiring extends DeviceScale {
  agentId: Bytes;
  /** The setpoint that needs no share. */
  safeUnits: number;
  /** A new cost's slope is rise/slopeRun. `mostRise` is −1 if the board's cost cannot be set. */
  slopeRun: number;
  /** The share from which its gradient is counted. */
  originUnits: number;
  mostRise: number;
}

/** A version 2 board's topics. */
export interface TopicWiring {
  /** By link: all of a neighbor's round packet but the frame. */
  roundHeads: Bytes[];
  /** The same of its own. */
  ownHead: Bytes;
  /** By link, to it and from it. */
  sendTopics: Bytes[];
  linkTopics: Bytes[];
  commandTopic: Bytes;
  reportTopic: Bytes;
  /** By the reading's place. */
  meterTopics: Bytes[];
}

export const REPORT_LEAF = "report";
export const ONLINE_LEAF = "online";
export const MIN_LEAF = "min";
