/**
 * The agent: a frame, a command or the time goes in; frames, records, setpoints and reports come out through
 * the port. After each call, the caller sees that `tick` is called by `agent.wakeMs`. Times are whole
 * milliseconds, at least 0, on a clock that never goes back.
 */

import { COST, GAIN, LAW, LINK_CELLS } from "../optimizer/layout.ts";
import { createOptimizer } from "../optimizer/optimizer.ts";
import { type Bytes, FORMAT, unpack } from "../wire/packing.ts";
import { bytesToFrame } from "../wire/round-frame.ts";
import { WITH_MEMBERSHIP } from "./features.ts";
import { refresh } from "./ledger/changes.ts";
import { applyLocal, obey } from "./ledger/commands.ts";
import { SHEDDING } from "./ledger/fleet-config.ts";
import { holding } from "./ledger/holding.ts";
import { changeMs, commit, needsCommit, updateSetpoint } from "./ledger/ledger.ts";
import { loadRecord } from "./ledger/record.ts";
import { recover, resume } from "./ledger/recovery.ts";
import { advance, readRoundFrame } from "./rounds/rounds.ts";
import { readStatus, sendStatus } from "./rounds/status.ts";
import { askAgain, isDue, timeOut } from "./rounds/timers.ts";
import type { Settings } from "./settings.ts";
import type { Agent, AgentParts, Link, Port } from "./state.ts";
import { sendReport } from "./wire/report.ts";

function createLink(place: number, life: number): Link {
  return {
    place,
    at: place * LINK_CELLS,
    peerLife: 0,
    challenge: life,
    metMs: 0,
    holdMs: 0,
    peerDepth: -1,
    peerVersion: 0,
    peerCredited: 0,
    joined: false,
    dropped: false,
    closed: false,
    sequence: 0,
    peerTag: 0,
    code: -1,
    nextCode: -1,
    paid: 0,
    credited: 0,
    outbox: 0,
    sentMs: -Infinity,
    heardMs: -Infinity,
    waitingMs: -1,
  };
}

/**
 * Boots an agent from what its two flash slots hold. `life` is a random integer from 1 to 2^30 that must
 * differ at every boot, also after the flash is wiped.
 */
export function startAgent(
  settings: Settings,
  parts: AgentParts,
  port: Port,
  slots: (Bytes | undefined)[],
  life: number,
  nowMs: number,
): Agent {
  const row = new Float64Array(COST + settings.costTerms.length);
  const agent: Agent = {
    settings,
    port,
    parts,
    // A typed array cannot be empty on Espruino, and an agent may have no links.
    optimizer: createOptimizer(settings, parts, row, settings.gains.length || 1),
    links: settings.gains.map((_gain: number, place: number) => createLink(place, life)),
    life,
    nowMs,
    wakeMs: nowMs + settings.quietMs,
    quietUntilMs: nowMs + settings.quietMs,
    epoch: 0,
    round: 0,
    firstTag: life % settings.tags,
    code: -1,
    lastCode: -1,
    serial: 0,
    lastSerial: 0,
    unsaved: false,
    nextStoreMs: 0,
    depth: 0,
    besideRecord: 0,
    termsAttested: false,
    confirmed: !WITH_MEMBERSHIP || !settings.releasable || settings.index === settings.keeper,
    terms: settings.terms,
    baseUnits: 0,
    minUnits: 0,
    floorUnits: settings.lowestUnits,
    spareUnits: 0,
    local: [0, settings.maxUnits].concat(settings.costTerms),
    pending: undefined,
    refusal: 0,
    setpointUnits: undefined,
    reports: 0,
    reportedMs: -Infinity,
    unreported: true,
  };
  for (const link of agent.links) {
    agent.optimizer.linkRows[link.at + GAIN] = settings.gains[link.place];
    if (settings.lawTerms) agent.optimizer.linkRows[link.at + LAW] = settings.lawTerms[link.place];
  }
  loadRecord(agent, slots);
  refresh(agent);
  if (agent.serial) resume(agent);
  updateSetpoint(agent);
  return agent;
}

/** Stores changes, and payments when their turn comes. */
function store(agent: Agent): void {
  const keep = agent.parts.keep;
  const command = agent.pending;
  if (command && isDue(agent, changeMs(agent))) {
    agent.pending = undefined;
    obey(agent, command);
    if (keep) keep(agent, command);
  }
  if (keep && agent.terms[SHEDDING] && holding(agent) >= agent.minUnits && isDue(agent, changeMs(agent)))
    keep(agent);
  if (needsCommit(agent) && isDue(agent, agent.nextStoreMs)) commit(agent);
}

export function tick(agent: Agent, nowMs: number): void {
  const settings = agent.settings;
  agent.nowMs = nowMs;
  agent.wakeMs = Infinity;
  if (!isDue(agent, agent.quietUntilMs)) return;
  if (!agent.serial) recover(agent);
  for (const link of agent.links) {
    timeOut(agent, link);
    // A neighbor must learn of an epoch before it gets that epoch's first usual frame.
    if (link.outbox && !agent.round && agent.code < 0) sendStatus(agent, link);
  }
  if (agent.serial) {
    // A round may end in a report, which must not show a member at the setpoint of one that is not.
    if (WITH_MEMBERSHIP) updateSetpoint(agent);
    while (advance(agent));
    store(agent);
    updateSetpoint(agent);
  }
  for (const link of agent.links) {
    askAgain(agent, link);
    if (link.outbox) sendStatus(agent, link);
  }
  if (isDue(agent, agent.reportedMs + (agent.unreported ? settings.reportMs : settings.heartbeatMs))) {
    sendReport(agent);
    isDue(agent, nowMs + settings.heartbeatMs);
  }
}

/** A frame from the neighbor on a link. Anything that is not a valid frame is ignored. */
export function receiveFrame(agent: Agent, place: number, frame: Bytes, nowMs: number): void {
  agent.nowMs = nowMs;
  if (nowMs >= agent.quietUntilMs) {
    const link = agent.links[place];
    if (frame.length === agent.settings.frameBytes) readRoundFrame(agent, link, bytesToFrame(frame));
    else readStatus(agent, link, unpack(frame));
  }
  tick(agent, nowMs);
}

/** A command as its fields, [kind, version, ...values]; see commands.ts. The next report shows the outcome. */
export function command(agent: Agent, fields: number[], nowMs: number): void {
  agent.pending = fields;
  tick(agent, nowMs);
}

/** An operator's packed command. Anything that is not a valid command for this plan is ignored. */
export function receiveCommand(agent: Agent, bytes: Bytes, nowMs: number): void {
  const fields = unpack(bytes);
  if (fields[0] === FORMAT && fields[1] === agent.settings.planId) command(agent, fields.slice(2), nowMs);
}

/** A new [max, ...cost terms] from the board's own code, in effect at once. Returns why it is refused, or 0. */
export function setLocal(agent: Agent, values: number[], nowMs: number): number {
  const refusal = applyLocal(agent, values);
  updateSetpoint(agent);
  tick(agent, nowMs);
  return refusal;
}
