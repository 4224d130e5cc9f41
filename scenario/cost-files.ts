/** A custom cost's path starts at its scenario's folder, so it changes when the scenario is written elsewhere. */
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";

/** The same place, as a path from the folder of `to`, not that of `from`. */
export function repointed(path: string, from: string, to: string): string {
  const [oldFolder, newFolder] = [from, to].map((file) => resolve(dirname(file)));
  if (oldFolder === newFolder || isAbsolute(path) || /^\w+:\/\//.test(path)) return path;
  return relative(newFolder, resolve(oldFolder, path)).replaceAll(sep, "/");
}

/** The fields of a scenario, checked or not, with each custom cost's file moved. */
export function withCostFiles<Fields extends object>(
  fields: Fields,
  repoint: (path: string) => string,
): Fields {
  const moved = (item: { cost?: { file?: string } }): object =>
    item.cost?.file === undefined ? item : { ...item, cost: { ...item.cost, file: repoint(item.cost.file) } };
  const lists = Object.entries(fields).filter(([name, list]) => list && ["agents", "events"].includes(name));
  return { ...fields, ...Object.fromEntries(lists.map(([name, list]) => [name, list.map(moved)])) };
}
