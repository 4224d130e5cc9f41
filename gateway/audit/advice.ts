/** The ways out that a verdict names, in the words that both versions use. */
import { list } from "../../scenario/wording.ts";

const MOST_REMEDIES = 3;

/** `releaseWhen` says where a release will do; it is empty if it surely will, and absent if it will not. */
export function deadNeighborAdvice(id: string, releaseWhen: string | undefined): string {
  const release = releaseWhen === undefined ? "" : `, or ${releaseWhen}"sumkeep set --agent ${id} --release"`;
  return (
    `${id} is silent: if it is dead or not built yet, see that its device is off, ` +
    `and then erase it and run "sumkeep agent --agent ${id}" in its place${release}.`
  );
}

export function waitingReason(ids: string[], advice: Set<string>): string {
  const remedies = [...advice].slice(0, MOST_REMEDIES);
  return [`Without a stored record, and waiting for every neighbor: ${list(ids, "and")}.`, ...remedies].join(
    " ",
  );
}

export function releasedReason(ids: string[]): string {
  return `A released share is still in use. Switch off ${list(ids, "and")}.`;
}
