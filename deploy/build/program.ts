/** A complete program for each board: the firmware that its plan needs, with its settings folded in. */

import { type AnyPlan, hasResources } from "../../plan/resources/any-plan.ts";
import type { BrokerOptions } from "../../protocol/broker.ts";
import { declareWithVar, inlineConstants } from "../minify/declarations.ts";
import { type Fields, foldObjects } from "../minify/fold.ts";
import { firmwareFlaws, ownFieldsOf } from "../minify/language.ts";
import { dropParameters } from "../minify/parameters.ts";
import { PUBLIC_FIELDS, shortenFields, shrink } from "../minify/shrink.ts";
import type { BoardName } from "./boards.ts";
import { bundleFirmware } from "./bundle.ts";
import { checkFits, checkReachable } from "./fit.ts";
import { recipeOf, type Values } from "./recipe.ts";
import { resourcesRecipeOf } from "./resources-recipe.ts";
import { bundleUserCode } from "./user-code.ts";
import type { WifiLogin } from "./wiring.ts";

export interface ProgramOptions {
  board: BoardName;
  /** Each board may have its own login. */
  brokerOf: (index: number) => BrokerOptions;
  wifi?: WifiLogin;
  /** The path of the user's own code; see firmware/espruino/device.ts. */
  codeFile?: string;
}

export interface Program {
  /** In ASCII, so a character is a byte. It holds the passwords. */
  text: string;
  /** The variable blocks that it is expected to need at its peak. */
  blocks: number;
}

/** A value as source text that can stand anywhere. Strings hold bytes, and `\x` keeps them bytes on Espruino. */
function sourceOf(value: unknown): string {
  if (typeof value === "string") {
    const escaped = value.replace(
      /[^ -~]|["\\$`{}]/g,
      (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`,
    );
    return `"${escaped}"`;
  }
  if (Array.isArray(value))
    return `[${value.map((item) => (typeof item === "number" ? item : sourceOf(item))).join()}]`;
  if (value && typeof value === "object") {
    const entries = Object.entries(value).filter(([, field]) => field !== undefined);
    return `{${entries.map(([key, field]) => `${key}:${sourceOf(field)}`).join()}}`;
  }
  return typeof value === "number" && value < 0 ? `(${value})` : String(value);
}

/** Each `object.field` that has more than one value among the boards that have it. */
function differingOf(fleet: Values[]): Set<string> {
  const first = new Map<string, unknown>();
  const differing = new Set<string>();
  for (const [object, record] of fleet.flatMap((values) => Object.entries(values))) {
    for (const [key, value] of Object.entries(record)) {
      const name = `${object}.${key}`;
      if (first.get(name) === undefined) first.set(name, value);
      else if (value !== undefined && value !== first.get(name)) differing.add(name);
    }
  }
  return differing;
}

/**
 * Shrinking takes about a second, so boards share the result: a number that is the same on all of them is folded
 * in before, and any other value stands as a blank, `$$object$field()`, which is filled in after.
 * Lists and text are written out wherever they are read: that costs flash, but no memory.
 */
function fieldsOf(values: Values, differing: Set<string>): Fields {
  const fields: Fields = {};
  for (const [object, record] of Object.entries(values)) {
    fields[object] = {};
    for (const [key, value] of Object.entries(record)) {
      if (value === undefined) continue;
      const isShared = ["number", "boolean"].includes(typeof value) && !differing.has(`${object}.${key}`);
      fields[object][key] = isShared ? `(${value})` : `/* @__PURE__ */ $$${object}$${key}()`;
    }
  }
  return fields;
}

/** The fold trusts the firmware's names. A field that is read under another name would be left with no value. */
function checkFolded(script: string): void {
  const own = ownFieldsOf(script);
  const [flaw] = firmwareFlaws(script, (name) => own.has(name) || PUBLIC_FIELDS.includes(name)).filter(
    ({ what }) => what === "an unlisted member",
  );
  if (flaw) throw new Error(`The firmware reads ${flaw.text}, which neither fold.ts nor language.ts knows.`);
}

/** Returns a function that builds one board's program, or refuses it if it cannot fit. */
export async function programBuilder(
  plan: AnyPlan,
  options: ProgramOptions,
): Promise<(index: number) => Promise<Program>> {
  const user = options.codeFile === undefined ? undefined : await bundleUserCode(options.codeFile);
  const recipes = plan.scenario.agents.map((_agent, index) => {
    const broker = checkReachable(options.brokerOf(index), options.board);
    const site = { broker, wifi: options.wifi, withUserCode: Boolean(user) };
    return hasResources(plan) ? resourcesRecipeOf(plan, index, site) : recipeOf(plan, index, site);
  });
  const differing = differingOf(recipes.map(({ values }) => values));
  const templates = new Map<string, string>();

  return async (index) => {
    const { entry, values, several, load } = recipes[index];
    const features = {
      ...recipes[index].features,
      WITH_USER_CODE: Boolean(user),
      WITH_WIFI: options.wifi !== undefined,
    };
    const fields = fieldsOf(values, differing);
    const key = JSON.stringify([entry, features, fields]);
    let template = templates.get(key);
    if (!template) {
      const bundle = inlineConstants(await bundleFirmware(entry, features));
      const folded = declareWithVar(await dropParameters(foldObjects(bundle, fields, several)));
      checkFolded(folded);
      template = await shrink(await shortenFields(folded), user?.globals ?? []);
      templates.set(key, template);
    }
    const firmware = template.replace(/\$\$(\w+)\$(\w+)\(\)/g, (_blank, object, field) =>
      sourceOf(values[object][field]),
    );
    const text = `${firmware}${user?.text ?? ""}\n`;
    return { text, blocks: checkFits(plan.scenario.agents[index].id, load, options.board, text) };
  };
}
