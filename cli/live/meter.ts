/** Stands in for a scenario's meter, as the simulator does: each second, and at once when its reading changes. */
import Big from "big.js";
import type { MqttClient } from "mqtt";
import { readingsOf } from "../../plan/meter.ts";
import { keysOf } from "../../scenario/reading-path.ts";
import type { Amount, Meter } from "../../scenario/scenario.ts";

const REPEAT_MS = 1000;
/** Nobody subscribes to this. */
const NO_TOPIC = "sumkeep/none";
/** Few enough for a board to read them all. */
const DIGITS = 13;

const Exact = Big();
Exact.DP = 100;

/** A number's text, or the fields of an object. A board takes the key "0" for an index too. */
type Tree = string | Map<string, Tree>;

function graft(tree: Tree | undefined, [key, ...rest]: string[], value: string): Tree {
  if (key === undefined) return value;
  const fields = tree instanceof Map ? tree : new Map<string, Tree>();
  return fields.set(key, graft(fields.get(key), rest, value));
}

function jsonOf(tree: Tree): string {
  if (typeof tree === "string") return tree;
  return `{${[...tree].map(([key, field]) => `${JSON.stringify(key)}:${jsonOf(field)}`).join()}}`;
}

/** By topic, what a meter would say that leaves this total. The added readings are 0. */
export function payloadsOf(meter: Meter, total: Amount): [topic: string, payload: string][] {
  const { offset = "0", scale = "1" } = meter;
  const change = new Exact(total).minus(offset);
  // Boards round the total down, so it must not come out just short.
  const value = change.div(scale).prec(DIGITS, change.gt(0) ? Big.roundUp : Big.roundDown);
  const trees = new Map<string, Tree>();
  for (const [place, { topic, path }] of readingsOf(meter).entries()) {
    trees.set(topic, graft(trees.get(topic), keysOf(path), place ? "0" : value.toFixed()));
  }
  return [...trees].map(([topic, tree]) => [topic, jsonOf(tree)]);
}

export class PlayedMeter {
  private silences = 0;
  private readonly timer = setInterval(() => this.speak(), REPEAT_MS);

  constructor(
    private readonly meter: Meter,
    private total: Amount,
    private readonly client: MqttClient,
    /** The gateway's. */
    private readonly watcher: MqttClient,
  ) {}

  /** Resolves once the gateway has the reading. Until then it would call a fleet settled on the old total. */
  async say(total = this.total): Promise<void> {
    this.total = total;
    this.speak();
    // A broker's answer comes after all that it has taken from that client, and all that it has passed on to it.
    for (const client of [this.client, this.watcher]) await client.unsubscribeAsync(NO_TOPIC).catch(() => {});
  }

  /** Silences may overlap: 1 begins one, and −1 ends one. */
  silence(change: number): Promise<void> {
    this.silences += change;
    return this.say();
  }

  stop(): Promise<void> {
    clearInterval(this.timer);
    return this.client.endAsync(true);
  }

  private speak(): void {
    if (this.silences) return;
    for (const [topic, payload] of payloadsOf(this.meter, this.total)) this.client.publish(topic, payload);
  }
}
