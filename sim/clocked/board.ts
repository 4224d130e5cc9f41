/** A simulated board: the real agent, with flash that can tear and power that can fail between any two acts. */
import { receiveCommand, receiveFrame, startAgent, tick } from "../../firmware/agent.ts";
import type { Settings } from "../../firmware/settings.ts";
import type { Agent, AgentParts, Port } from "../../firmware/state.ts";
import type { Bytes } from "../../firmware/wire/packing.ts";
import type { Random } from "../../plan/numerics/random.ts";
import type { Clock } from "./clock.ts";

/** All that the world sees of a board. */
export interface Outside {
  onFrame(index: number, place: number, frame: Bytes): void;
  onRecord(index: number, record: Bytes): void;
  onSetpoint(index: number, setpointUnits: number): void;
  onReport(index: number, fields: number[]): void;
  onBoot(index: number): void;
}

const POWER_CUT = Symbol("power cut");

export class Board {
  slots: (Bytes | undefined)[] = [undefined, undefined];
  private agent?: Agent;
  private timerMs = Infinity;
  /** The power fails when this many more acts have been done; or in or right after the next flash write. */
  private fuse: number | "write" = Infinity;
  private readonly port: Port;

  constructor(
    private readonly settings: Settings,
    private readonly parts: AgentParts,
    private readonly clock: Clock,
    private readonly random: Random,
    private readonly outside: Outside,
  ) {
    const { index } = settings;
    this.port = {
      sendFrame: (place, frame) => {
        this.burn();
        outside.onFrame(index, place, frame);
      },
      applySetpoint: (units) => {
        this.burn();
        outside.onSetpoint(index, units);
      },
      storeRecord: (slot, record) => this.store(slot, record),
      sendReport: (fields) => outside.onReport(index, fields),
    };
  }

  get powered(): boolean {
    return this.agent !== undefined;
  }

  powerOn(): void {
    if (this.agent) return;
    this.fuse = Infinity;
    this.outside.onBoot(this.settings.index);
    const life = this.random.integer(1, 2 ** 30);
    this.agent = startAgent(this.settings, this.parts, this.port, this.slots, life, this.clock.nowMs);
    this.setTimer(this.agent);
  }

  powerOff(): void {
    this.agent = undefined;
  }

  failAt(fuse: number | "write"): void {
    this.fuse = fuse;
  }

  receive(place: number, frame: Bytes): void {
    this.call((agent) => receiveFrame(agent, place, frame, this.clock.nowMs));
  }

  command(bytes: Bytes): void {
    this.call((agent) => receiveCommand(agent, bytes, this.clock.nowMs));
  }

  private burn(): void {
    if (this.fuse !== "write" && this.fuse-- <= 0) throw POWER_CUT;
  }

  private store(slot: number, record: Bytes): void {
    const fails = this.fuse === "write" || this.fuse-- <= 0;
    const written =
      fails && this.random.chance(0.7) ? this.random.integer(0, record.length - 1) : record.length;
    // What a torn write has not reached is missing, erased, or still the old record.
    const missing = record.length - written;
    const rest =
      missing && this.random.pick(["", "\xff".repeat(missing), this.slots[slot]?.slice(written) ?? ""]);
    this.slots[slot] = missing ? record.slice(0, written) + rest : record;
    if (this.slots[slot] === record) this.outside.onRecord(this.settings.index, record);
    if (fails) throw POWER_CUT;
  }

  private call(act: (agent: Agent) => void): void {
    const { agent } = this;
    if (!agent) return;
    try {
      act(agent);
      this.setTimer(agent);
    } catch (error) {
      if (error !== POWER_CUT) throw error;
      this.powerOff();
    }
  }

  /** One timer at a time: one that comes too early just sets the next. */
  private setTimer({ wakeMs }: Agent): void {
    if (wakeMs >= this.timerMs) return;
    this.timerMs = wakeMs;
    this.clock.at(wakeMs, () => {
      if (this.timerMs !== wakeMs) return;
      this.timerMs = Infinity;
      this.call((agent) => agent.wakeMs <= this.clock.nowMs && tick(agent, this.clock.nowMs));
    });
  }
}
