/** From failed runs to scenario files that a person can read. */
import { Document, visit } from "yaml";
import type { Scenario } from "../../scenario/scenario.ts";
import { asWritten } from "../../scenario/schema/stand-in-costs.ts";
import { kindOf, shrink } from "./shrink.ts";
import type { Outcome, Subject } from "./subject.ts";
import { attempt, type Trial } from "./trial.ts";

/** The shortest run that could be found to fail as this one did. */
export function shrinkTrial(subject: Subject, { seed, scenario: given }: Trial): Trial {
  const run = (scenario: Scenario): Outcome => attempt(() => subject.run(scenario));
  // Without any event, `run` might not use the clock, and would replay nothing.
  const keepsClock = ({ events }: Scenario): boolean => Boolean(events?.length) || !given.events?.length;
  const scenario = shrink(given, (candidate) => (keepsClock(candidate) ? run(candidate).failures : []));
  return { seed, scenario, ...run(scenario) };
}

export function firstOfEachKind(failed: Trial[]): Trial[] {
  const kinds = failed.map(({ failures }) => kindOf(failures[0]));
  return failed.filter((_, i) => kinds.indexOf(kinds[i]) === i);
}

/** A scenario file with one line for each agent and event, under a comment that says how it fails. */
export function trialText({ scenario, failures }: Trial): string {
  const document = new Document(asWritten(scenario), { aliasDuplicateObjects: false });
  document.commentBefore = failures.map((failure) => ` ${failure.replaceAll("\n", "\n ")}`).join("\n");
  visit(document, {
    Map(_key, node, path) {
      node.flow = path.length > 1;
    },
  });
  return document.toString({ lineWidth: 0 });
}
