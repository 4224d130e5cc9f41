/** An agent's side of a device that speaks MQTT. It outlasts the agent's restarts, as the connection does. */
import { deviceSetpoint } from "../../../firmware/ledger/device-steps.ts";
import type { Bytes } from "../../../firmware/wire/packing.ts";
import { ledgerPlanOf } from "../../../plan/ledger-plan.ts";
import type { Plan } from "../../../plan/plan.ts";
import { changeInShares, deviceAmount } from "../../../plan/problem/coefficients.ts";
import { toUnits } from "../../../scenario/amounts.ts";
import type { Amount, Demand, ScenarioAgent } from "../../../scenario/scenario.ts";
import { show } from "../../../scenario/wording.ts";
import { readDemand } from "./demand.ts";
import { type Message, messagesOf, resendMsOf } from "./output.ts";

function senseOf({ path, map }: Demand): string {
  const values = map ? "a value of its map" : "a number from 0 up, true or false";
  return path === undefined ? values : `JSON with ${values} at ${path}`;
}

export class Device {
  readonly agent: ScenarioAgent;
  /** When the setpoint is next to be repeated. */
  resendAtMs = Infinity;
  /** The most that the device last said it can take, in share units. It is idle until it has spoken. */
  demandUnits = -Infinity;
  private messages: Message[] = [];
  private readonly warned = new Set<string>();

  constructor(
    private readonly plan: Plan,
    private readonly index: number,
    private readonly warn: (message: string) => void,
  ) {
    this.agent = plan.scenario.agents[index];
  }

  /** Under a meter, a device must fall to its min when its agent stops. */
  get lastWord(): Message | undefined {
    const { lowestUnits, stepUnits, onUnits } = ledgerPlanOf(this.plan).agents[this.index];
    return this.plan.scenario.meter && this.messagesFor(deviceSetpoint(lowestUnits, stepUnits, onUnits))[0];
  }

  take(setpointUnits: number): void {
    this.messages = this.messagesFor(setpointUnits);
  }

  send(publish: (message: Message) => void, nowMs: number): void {
    for (const message of this.messages) publish(message);
    if (this.messages.length) this.resendAtMs = nowMs + resendMsOf(this.agent);
  }

  /** Returns whether the demand has changed. */
  hear(topic: string, bytes: Bytes): boolean {
    const { demand, id, minOn } = this.agent;
    if (topic !== demand?.topic) return false;
    const payload = Buffer.from(bytes, "latin1").toString();
    const value = readDemand(demand, payload);
    const warnOnce = (fault: string): void => {
      if (!this.warned.has(fault)) this.warn(`${id}: a demand on ${topic} is ${show(payload)}, ${fault}`);
      this.warned.add(fault);
    };
    if (value === undefined)
      warnOnce(`and should be ${senseOf(demand)}. It is ignored, as any more like it will be.`);
    else if (typeof value !== "boolean" && Number(value) > 0 && Number(value) < Number(minOn))
      warnOnce(
        `which is below minOn (${minOn}), so it stays off. If that means "plugged in", set demand.flag.`,
      );
    const before = this.demandUnits;
    if (value !== undefined) this.demandUnits = this.unitsOf(value);
    return this.demandUnits !== before;
  }

  private unitsOf(value: Amount | boolean): number {
    const { maxUnits, stepUnits } = ledgerPlanOf(this.plan).agents[this.index];
    if (typeof value === "boolean") return value ? maxUnits : -Infinity;
    const { max } = changeInShares(this.plan, { agent: this.agent.id, max: value });
    const units = toUnits(max as Amount, this.plan.scale.decimals, "down");
    // Each change is stored and passed round, so noise within a step is none.
    return Math.min(maxUnits, Math.floor(units / stepUnits) * stepUnits);
  }

  private messagesFor(units: number): Message[] {
    const { output } = this.agent;
    return output ? messagesOf(output, deviceAmount(this.plan, this.index, units)) : [];
  }
}
