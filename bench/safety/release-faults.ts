/**
 * The torture on the release's firmware and operator: npm run bench -- release-faults [SEEDS [KIND]]
 *
 * It must find each kind of fault that the release is known to have. The runs are the torture's own, drawn from seeds
 * with no knowledge of the kinds. This only sorts them: a run counts for a kind if, with other faults left out and then
 * shrunk, it fails in that way, and today's code passes it.
 */

import { Random } from "../../plan/numerics/random.ts";
import type { Scenario, ScenarioEvent } from "../../scenario/scenario.ts";
import { randomScenario } from "../../sim/torture/random-scenario.ts";
import { shrink } from "../../sim/torture/shrink.ts";
import type { Subject } from "../../sim/torture/subject.ts";
import { attempt, runTrial } from "../../sim/torture/trial.ts";
import { version1 } from "../../sim/torture/v1/subject.ts";
import { releaseSoftware } from "../../test/support/release-software.ts";
import { showTable, showTarget } from "../support/figures.ts";

interface Kind {
  symptom: RegExp;
  /** The events that have no part in it, and what it cannot do without. */
  without: (event: ScenarioEvent, scenario: Scenario) => unknown;
  needs: (events: ScenarioEvent[], scenario: Scenario) => unknown;
  /** For a rare kind, the fleets that can show it. That saves planning the others. */
  fleet?: (scenario: Scenario) => unknown;
}

const OVER = /above the total/;
const isWipe = ({ fault }: ScenarioEvent): boolean => fault === "wipe";
const isFlip = ({ fault }: ScenarioEvent): boolean => fault === "bit-flip";
const isLoss = (event: ScenarioEvent): boolean => isWipe(event) || isFlip(event);
const isLasting = ({ fault, forMs }: ScenarioEvent): boolean => fault !== undefined && forMs === undefined;
const isJoin = ({ action }: ScenarioEvent): boolean => action === "join";
const isKeeper = ({ agent }: ScenarioEvent, { keeper, agents }: Scenario): boolean =>
  agent === (keeper ?? agents[0].id);
const isStandby = ({ agent }: ScenarioEvent, { agents }: Scenario): boolean =>
  agents.some(({ id, standby }) => id === agent && standby);
const hasStandby = ({ agents }: Scenario): boolean => agents.some(({ standby }) => standby);
const wipes = (events: ScenarioEvent[]): number => events.filter(isWipe).length;
const hitsAnother = (event: ScenarioEvent, scenario: Scenario): boolean =>
  isFlip(event) || (isWipe(event) && !isKeeper(event, scenario));

const KINDS: Record<string, Kind> = {
  "a flipped bit brings an older record back": {
    symptom: OVER,
    without: (event) => isWipe(event) || !event.fault,
    needs: (events) => events.some(isFlip),
  },
  "a first member is wiped after others joined": {
    symptom: OVER,
    without: (event, scenario) => isFlip(event) || (isWipe(event) && isStandby(event, scenario)),
    needs: (events, scenario) => wipes(events) === 1 && events.some(isJoin) && hasStandby(scenario),
  },
  "a board that joined is wiped, beside one that joined later": {
    symptom: OVER,
    without: (event, scenario) => isFlip(event) || (isWipe(event) && !isStandby(event, scenario)),
    needs: (events) => wipes(events) === 1 && events.filter(isJoin).length > 1,
  },
  "a wiped board with no boot setpoint leaves its device as it was": {
    symptom: OVER,
    without: (event) => isFlip(event) || event.action || event.total,
    needs: (events, scenario) => wipes(events) > 1 && events.some(({ min }) => min) && !hasStandby(scenario),
  },
  "the way around a board with a record is longer than the plan's hops": {
    symptom: OVER,
    without: (event) => isFlip(event) || event.action || event.total || event.min,
    needs: (events, scenario) => wipes(events) > 3 && scenario.network?.links && !hasStandby(scenario),
    fleet: (scenario) => scenario.network?.links && scenario.agents.length > 5 && !hasStandby(scenario),
  },
  "a min falls while the fleet sheds": {
    symptom: OVER,
    without: (event) => isLoss(event) || event.action,
    needs: (events) => events.some(({ total }) => total) && events.some(({ min, direct }) => min && direct),
  },
  "a wiped keeper undoes a total that was in force": {
    symptom: OVER,
    without: (event, scenario) => hitsAnother(event, scenario) || event.action || event.min,
    needs: (events, scenario) =>
      wipes(events) === 1 && events.some(({ total }) => total) && !hasStandby(scenario),
  },
  "a keeper that is wiped in a join or a leave waits for ever": {
    symptom: /had not settled|Finish the leave/,
    without: (event, scenario) => hitsAnother(event, scenario) || event.action === "release",
    needs: (events) => wipes(events) === 1 && events.some(({ action }) => action),
  },
  "a dead board cannot be released beside a wiped one": {
    symptom: /is released" changed nothing/,
    without: (event, scenario) => isFlip(event) || (isWipe(event) && isKeeper(event, scenario)),
    needs: (events) => wipes(events) === 1 && events.some(({ action }) => action === "release"),
  },
  "a reboot beside a dead keeper leaves boards at their mins": {
    symptom: /left their shares unused/,
    without: isLoss,
    needs: (events, scenario) => events.some((event) => isLasting(event) && isKeeper(event, scenario)),
  },
  "a board that reboots for ever wears out its neighbors' flash": {
    symptom: /never stopped writing/,
    without: isLoss,
    needs: (events) => events.some(({ everyMs }) => everyMs),
  },
};

const SEEDS = Number(process.argv[2] ?? 10_000_000);
const [release, today] = [version1(await releaseSoftware()), version1()];
const drawOnly: Subject = { ...release, run: () => ({ marks: [], messages: 0, reached: [], failures: [] }) };

/** The shrunk scenario and its failure, if this run is of this kind. */
function shownBy(drawn: Scenario, { symptom, without, needs }: Kind): [Scenario, string] | undefined {
  const fits = (scenario: Scenario): unknown => needs(scenario.events ?? [], scenario);
  const failuresOf = (scenario: Scenario): string[] =>
    attempt(() => release.run(scenario)).failures.filter((failure) => symptom.test(failure));
  // A run that is stuck beside a lasting fault is dear, and only two kinds need one.
  const isLeftOut = (event: ScenarioEvent): unknown =>
    without(event, drawn) || (isLasting(event) && !symptom.source.match(/unused|writing/));
  const reduced = { ...drawn, events: drawn.events?.filter((event) => !isLeftOut(event)) };
  if (!fits(reduced) || failuresOf(reduced).length === 0) return undefined;
  const shrunk = shrink(reduced, failuresOf);
  return fits(shrunk) && today.run(shrunk).failures.length === 0
    ? [shrunk, failuresOf(shrunk)[0]]
    : undefined;
}

const missing = new Map(Object.entries(KINDS).filter(([name]) => name.match(process.argv[3] ?? "")));
const rows = [["kind", "first seed", "boards", "events"]];
for (let seed = 1; seed <= SEEDS && missing.size > 0; seed++) {
  const fleet = randomScenario(new Random(seed));
  if ([...missing.values()].every((kind) => kind.fleet && !kind.fleet(fleet))) continue;
  const { scenario: drawn } = runTrial(drawOnly, seed);
  for (const [name, kind] of missing) {
    const [shrunk, failure] = shownBy(drawn, kind) ?? [];
    if (!shrunk) continue;
    missing.delete(name);
    console.log(`Seed ${seed}: ${name}.\n  ${failure}`);
    rows.push([name, ...[seed, shrunk.agents.length, shrunk.events?.length].map(String)]);
  }
}
showTable([...rows, ...[...missing.keys()].map((name) => [name, "none", "", ""])]);
showTarget("the torture finds every known kind", missing.size === 0);
