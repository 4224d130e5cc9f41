/**
 * A fleet's MQTT topics. Boards appear by their index, which is short and can never be a wildcard, and all
 * that a board writes lies under its own index. Plans never share a topic, except for the plain total.
 */
import type { Plan } from "../../plan/plan.ts";
import { fleetTopic } from "../../scenario/fleet-name.ts";

export interface Topics {
  /** sumkeep/NAME: the same for every plan of this fleet. */
  fleet: string;
  /** sumkeep/NAME/PLAN */
  base: string;
  /** A new total as a plain decimal; the keeper reads it. */
  total: string;
  link(from: number, to: number): string;
  /** One filter for all that a board reads: its links and its commands. */
  inbox(index: number): string;
  command(index: number): string;
  /** Retained: the board's latest report, packed. */
  report(index: number): string;
  /** Retained: "1" once connected, and "0" as the board's last will. */
  online(index: number): string;
}

export function topicsOf(plan: Plan): Topics {
  const fleet = fleetTopic(plan.scenario);
  const base = `${fleet}/${plan.fleet.planId.toString(36)}`;
  return {
    fleet,
    base,
    total: `${fleet}/total`,
    link: (from, to) => `${base}/${from}/${to}`,
    inbox: (index) => `${base}/+/${index}`,
    command: (index) => `${base}/set/${index}`,
    report: (index) => `${base}/${index}/report`,
    online: (index) => `${base}/${index}/online`,
  };
}
