import { InputError } from "./input-error.ts";
import type { FieldPath, Overrides } from "./scenario.ts";
import { amount } from "./schema/fields.ts";
import { isRecord, type Source } from "./source.ts";
import { nearest, show } from "./wording.ts";

type Replacing = Exclude<keyof Overrides, "events">;

const PATHS: Record<Replacing, string[]> = {
  total: ["total"],
  epsilon: ["epsilon"],
  q: ["protocol", "map", "q"],
  bits: ["channel", "bits"],
  loss: ["channel", "loss"],
  seed: ["seed"],
  version: ["version"],
};

/** Puts command-line values in the place of the file's, ahead of the schema, which then checks both alike. */
export function override(source: Source, overrides: Overrides): Source {
  if (!isRecord(source.value)) return source;
  const { total, agents, version } = source.value;
  const warnings = [...source.warnings];
  let value: unknown = source.value;

  // Two versions are two fleets, so a flag never takes the place of the file's word.
  const isVersion = (given: unknown): boolean => [1, 2].includes(Number(given));
  if (
    version !== undefined &&
    isVersion(overrides.version) &&
    Number(version) !== Number(overrides.version)
  ) {
    throw new InputError(
      `${source.locate(["version"])}: this scenario is version ${isVersion(version) ? version : show(version)}, but --scenario-version is ${overrides.version}. ` +
        `Give only one of them${Number(version) === 1 ? ', or write a version 2 file with "sumkeep upgrade"' : ""}.`,
    );
  }

  // A misspelled total is left to the schema, which names the field.
  const misspelled = Object.keys(source.value).some((key) => key !== "total" && nearest(key, ["total"]));
  if (total === undefined && overrides.total === undefined && !misspelled) {
    throw new InputError(`${source.locate([])} gives no total. Name the amount to split with --total.`);
  }
  if (total !== undefined && overrides.total !== undefined && Array.isArray(agents)) {
    const differs = amount.safeParse(total).data !== amount.safeParse(overrides.total).data;
    if (differs && agents.some((agent) => isRecord(agent) && agent.start !== undefined)) {
      const withoutStarts = agents.map((agent) => without(agent, ["start"]));
      value = { ...source.value, agents: withoutStarts };
      warnings.push(
        `${source.locate([])}: the starts are left out, since --total differs from the file's total.`,
      );
    }
  }
  // Each of ε and q decides the other.
  if (overrides.epsilon !== undefined) value = without(value, PATHS.q);
  if (overrides.q !== undefined) value = without(value, PATHS.epsilon);

  const given = (Object.keys(PATHS) as Replacing[]).filter((name) => overrides[name] !== undefined);
  for (const name of given) value = withValue(value, PATHS[name], overrides[name]);

  function locate(path: FieldPath): string {
    const flag = given.find((name) => PATHS[name].every((key, at) => key === path[at]));
    return flag ? `--${flag === "version" ? "scenario-version" : flag}` : source.locate(path);
  }
  return { value, locate, warnings, clock: source.clock };
}

function withValue(parent: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const fields = parent === undefined ? (key === "q" ? { type: "uniform" } : {}) : parent;
  if (!isRecord(fields)) return fields;
  return { ...fields, [key]: withValue((fields as Record<string, unknown>)[key], rest, value) };
}

function without(parent: unknown, [key, ...rest]: string[]): unknown {
  if (!isRecord(parent) || !(key in parent)) return parent;
  const { [key]: child, ...others } = parent;
  return rest.length > 0 ? { ...others, [key]: without(child, rest) } : others;
}
