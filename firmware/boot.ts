/** From a board's settings and flash to a running agent. */

import { followTotal, learn } from "./changes.ts";
import { readRecord } from "./ledger/record.ts";
import { updateSetpoint } from "./ledger/setpoint.ts";
import { type Meter, type MeterSettings, newMeter } from "./meter/meter.ts";
import { COST, GAIN, LAW, LINK_CELLS } from "./optimizer/layout.ts";
import { createOptimizer, type Parts } from "./optimizer/optimizer.ts";
import type { Settings } from "./settings.ts";
import type { Turn } from "./sites/rotation.ts";
import type { Agent, Link, Port } from "./state.ts";
import type { Bytes } from "./wire/packing.ts";

function createLink(neighbor: number, place: number): Link {
  return {
    place,
    at: place * LINK_CELLS,
    neighbor,
    token: 0,
    peerToken: 0,
    nextToken: 0,
    callerToken: 0,
    helloToken: 0,
    steadyMs: 0,
    probationMs: 0,
    known: false,
    peerRecorded: false,
    paid: 0,
    credited: 0,
    generation: 0,
    peerCredited: 0,
    claim: 0,
    closed: false,
    gone: false,
    inTree: false,
    targetParts: 0,
    sentStamp: 0,
    toldStamp: 0,
    heardStamp: 0,
    live: false,
    joined: false,
    firstTag: 0,
    code: -1,
    nextCode: -1,
    outbox: 0,
    sentMs: -Infinity,
    heardMs: -Infinity,
    owedMs: Infinity,
    waitingMs: -1,
    askedMs: 0,
    tripMs: 0,
  };
}

/** Boots an agent from what its two flash slots hold. It neither sends nor reads a frame until it is given a life. */
export function startAgent(
  settings: Settings,
  parts: Parts,
  port: Port,
  slots: (Bytes | undefined)[],
  nowMs: number,
): Agent {
  const row = new Float64Array(COST + settings.costTerms.length);
  const turn = settings.isSite && {
    restMs: settings.restMs,
    rotateMs: settings.rotateMs,
    sinceMs: nowMs,
    dueMs: 0,
  };
  const agent: Agent = {
    settings,
    port,
    parts,
    // A typed array cannot be empty on Espruino, and an agent may have no links.
    optimizer: createOptimizer(settings, parts, row, settings.gains.length || 1),
    links: settings.neighbors.map(createLink),
    life: 0,
    nowMs,
    wakeMs: 0,
    quietUntilMs: nowMs + settings.quietMs,
    epoch: 0,
    round: 0,
    firstTag: 0,
    code: -1,
    lastCode: -1,
    peers: [],
    peerCount: 0,
    codesHeard: 0,
    ready: false,
    broadcastMs: 0,
    recorded: false,
    confirmed: !settings.releasable,
    saveByMs: Infinity,
    storedMs: -Infinity,
    wornUntilMs: -Infinity,
    turns: 0,
    claimMs: 0,
    facts: [],
    factLog: [],
    stamp: 0,
    standing: settings.firstStanding,
    local: [0, settings.minUnits, settings.maxUnits].concat(settings.costTerms),
    meter: (settings.hasMeter && newMeter(settings.meter as MeterSettings)) as Meter,
    totalUnits: NaN,
    limitUnits: 0,
    totalWindow: [],
    limitWindow: [],
    usableWindow: [],
    setpointUnits: NaN,
    offer: settings.offerHead as number[],
    turn: turn as Turn,
    grantedUnits: settings.lowestUnits,
    reviewMs: 0,
    keptParts: Infinity,
    reports: 0,
    reportedMs: -Infinity,
    changedMs: Infinity,
    unreported: true,
    isPaying: false,
    calmMs: Infinity,
  };
  // Whatever the device drew before, the board counts its lowest for that time.
  agent.usableWindow.push(settings.lowestUnits, nowMs);
  const record = readRecord(agent, slots);
  if (record) {
    agent.recorded = true;
    agent.epoch = 1;
    agent.local = record[1];
    for (const fact of record[2]) learn(agent, fact);
    agent.saveByMs = Infinity;
  }
  for (const link of agent.links) {
    agent.optimizer.linkRows[link.at + GAIN] = settings.gains[link.place];
    if (settings.lawTerms) agent.optimizer.linkRows[link.at + LAW] = settings.lawTerms[link.place];
    if (record) {
      link.generation = record[3][link.place][0];
      link.paid = record[3][link.place][1];
      link.credited = record[3][link.place][2];
    } else if (link.neighbor > settings.index) {
      // Where new boards start together, one hello from the other end does for both.
      link.sentMs = agent.quietUntilMs;
    }
  }
  // While no link is live, this starts each link's total from what has really been paid.
  followTotal(agent);
  for (const link of agent.links) link.live = !link.closed;
  updateSetpoint(agent);
  return agent;
}

/** `life` is a random integer from 1 to 2^30 that must differ at every boot, also after the flash is wiped. */
export function giveLife(agent: Agent, life: number): void {
  agent.life = life;
  agent.firstTag = life % agent.settings.tags;
  agent.wakeMs = 0;
  for (const link of agent.links) link.nextToken = life;
}
