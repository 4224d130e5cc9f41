import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../scenario/input-error.ts";

/** No output may take the place of an input, or of another output. */
export function refuseSameFile(paths: (string | undefined)[]): void {
  const named = paths.filter((path) => path !== undefined);
  const places = named.map((path) =>
    existsSync(path) && !path.startsWith("/dev/") ? realpathSync(path) : resolve(path),
  );
  const twice = named.find((_, at) => places.indexOf(places[at]) < at);
  if (twice)
    throw new InputError(`${twice} is named twice, and would be overwritten. Give each output its own file.`);
}
