/** A complete program for each board: the firmware that its plan needs, with its settings folded in. */

import { type AnyPlan, hasResources } from "../../plan/resources/any-plan.ts";
import type { BrokerOptions } from "../../protocol/broker.ts";
import { declareWithVar, inlineConstants, nameBuiltIns } from "../minify/declarations.ts";
import { type Fields, foldObjects } from "../minify/fold.ts";
import { firmwareFlaws } from "../minify/language.ts";
import { dropParameters } from "../minify/parameters.ts";
import { PUBLIC_FIELDS, shortenFields, shrinkFirmware } from "../minify/shrink.ts";
import { type BoardName, type BoardProfile, profileOf } from "./boards.ts";
import { bundleFirmware, importOfParts, START } from "./bundle.ts";
import type { BoardSite, WifiLogin } from "./client-wiring.ts";
import { checkFits, checkReachable, checkWifi, type Needs } from "./fit.ts";
import { type Recipe, recipeOf, type Values } from "./recipe.ts";
import { bundleUserCode } from "./user-code.ts";
import { recipeOf as firstRecipeOf } from "./v1/recipe.ts";
import { resourcesRecipeOf } from "./v1/resources-recipe.ts";

export interface ProgramOptions {
  board: BoardName;
  /** Each board may have its own login. */
  brokerOf: (index: number) => BrokerOptions;
  wifi?: WifiLogin;
  /** The path of the user's own code; see firmware/espruino/device.ts. */
  codeFile?: string;
  /** Leaves the network consoles and the access point as Espruino has them, and always prints. */
  console?: boolean;
}

export interface Program extends Needs {
  /** In ASCII, so a character is a byte. It holds the passwords. */
  text: string;
}

/** By the firmware's own names. */
const PROFILE = {
  roots: ["step", "onData", "onDrain"],
  seldom: ["tick", "tickBoard", "readOther", "hangUp", "sendReport", "setLocal", "roundsToRecover"],
  apart: ["startRound", "finishRound", "runRounds"],
};

/** Octal is the shorter, but would take in a digit that follows. Both keep a byte a byte on Espruino. */
function escapeOf(byte: string, next = ""): string {
  const code = byte.charCodeAt(0);
  return code < 64 && !/\d/.test(next) ? `\\${code.toString(8)}` : `\\x${code.toString(16).padStart(2, "0")}`;
}

/** A value as source text that can stand anywhere. Strings hold bytes. */
function sourceOf(value: unknown): string {
  if (typeof value === "string")
    return `"${value.replace(/[^ -~]|["\\$`{}]/g, (byte, at) => escapeOf(byte, value[at + 1]))}"`;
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
      else if (value !== undefined && JSON.stringify(value) !== JSON.stringify(first.get(name)))
        differing.add(name);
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
      if (object === "metering") {
        // The same on all boards, and with fields of its own, which are to be shortened with the firmware's.
        fields[object][key] = sourceOf(value);
        continue;
      }
      const isPlain = [value].flat().every((item) => ["number", "boolean"].includes(typeof item));
      const isShared = isPlain && !differing.has(`${object}.${key}`);
      fields[object][key] = isShared ? `(${sourceOf(value)})` : `/* @__PURE__ */ $$${object}$${key}()`;
    }
  }
  return fields;
}

/** The fold trusts the firmware's names. A field that is read under another name would be left with no value, and
 * with its long name. */
function checkFolded(script: string): void {
  const [flaw] = firmwareFlaws(script, (name) => name.length <= 2 || PUBLIC_FIELDS.includes(name)).filter(
    ({ what }) => what === "an unlisted member",
  );
  if (flaw) throw new Error(`The firmware reads ${flaw.text}, which neither fold.ts nor language.ts knows.`);
}

function anyRecipeOf(plan: AnyPlan, index: number, site: BoardSite): Recipe {
  if (hasResources(plan)) return resourcesRecipeOf(plan, index, site);
  return (plan.scenario.version === 2 ? recipeOf : firstRecipeOf)(plan, index, site);
}

/** The flags of firmware/espruino/features.ts that follow from the board and the options. */
function featuresOf(profile: BoardProfile, options: ProgramOptions): Record<string, boolean> {
  return {
    WITH_USER_CODE: options.codeFile !== undefined,
    WITH_WIFI: options.wifi !== undefined,
    WITH_LOG: Boolean(options.console) || !profile.printBlocks,
    WITH_PORTS_CLOSED: !options.console && profile.wifi !== undefined,
    WITH_WATCHDOG: profile.watchdogS !== undefined,
    WITH_BLOCKING_DIAL: Boolean(profile.dialBlocks),
  };
}

/** Each has a scope of its own, so that neither can see the other's names. The firmware runs first. */
function joined(firmware: string, user: string): string {
  return `(function(${START}){${user}})(function(){var ${START};${firmware};return ${START}}())`;
}

/** Returns a function that builds one board's program, or refuses it if it cannot fit. */
export async function programBuilder(
  plan: AnyPlan,
  options: ProgramOptions,
): Promise<(index: number) => Promise<Program>> {
  const user = options.codeFile === undefined ? undefined : await bundleUserCode(options.codeFile);
  const profile = profileOf(options.board);
  if (options.wifi) checkWifi(options.wifi, options.board);
  const recipes = plan.scenario.agents.map((_agent, index) => {
    const broker = checkReachable(options.brokerOf(index), options.board);
    return anyRecipeOf(plan, index, { profile, broker, wifi: options.wifi, withUserCode: Boolean(user) });
  });
  const differing = differingOf(recipes.map(({ values }) => values));
  const templates = new Map<string, string>();

  return async (index) => {
    const { entry, values, several, load } = recipes[index];
    const features = { ...recipes[index].features, ...featuresOf(profile, options) };
    const fields = fieldsOf(values, differing);
    // JSON leaves functions out, so the parts count by their names.
    const key = JSON.stringify([entry, importOfParts(entry.parts), features, fields]);
    let template = templates.get(key);
    if (!template) {
      const bundle = inlineConstants(await bundleFirmware(entry, features));
      const folded = declareWithVar(await dropParameters(foldObjects(bundle, fields, several)));
      template = await shrinkFirmware(await shortenFields(nameBuiltIns(folded)), PROFILE, [START]);
      checkFolded(template);
      templates.set(key, template);
    }
    const firmware = template.replace(
      /\$\$(\w+)\$(\w+)\(\)(\.length\b)?/g,
      (_blank, object, field, isCounted) => {
        const value = values[object][field];
        return sourceOf(isCounted ? (value as unknown[]).length : value);
      },
    );
    const text = `${user ? joined(firmware, user) : firmware}\n`;
    return { text, ...checkFits(plan.scenario.agents[index].id, load, options.board, text, user) };
  };
}
