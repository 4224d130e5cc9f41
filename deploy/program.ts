/** A complete program for each board: the firmware that its plan needs, with its settings folded in. */
import type { BrokerOptions } from "../plan/broker.ts";
import { partListOf } from "../plan/parts.ts";
import type { Plan } from "../plan/plan.ts";
import { settingsOf } from "../plan/settings.ts";
import type { BoardName } from "./boards.ts";
import { bundleFirmware } from "./bundle.ts";
import { type Fields, foldObjects } from "./fold.ts";
import { dropParameters } from "./parameters.ts";
import { shortenFields, shrink } from "./shrink.ts";
import { boardWiringOf, type WifiLogin } from "./wiring.ts";

export interface ProgramOptions {
  board: BoardName;
  /** Each board may have its own login. */
  brokerOf: (index: number) => BrokerOptions;
  wifi?: WifiLogin;
  /** The path of the user's own code; see firmware/port/device.ts. */
  codeFile?: string;
}

export interface Program {
  /** In ASCII, so a character is a byte. It holds the passwords. */
  text: string;
}

/** The flags of firmware/features.ts and firmware/port/features.ts. */
function featuresOf(plan: Plan, index: number, options: ProgramOptions): Record<string, boolean> {
  return {
    WITH_MEMBERSHIP: plan.membership !== "fixed",
    IS_KEEPER: index === plan.fleet.keeper,
    WITH_USER_CODE: options.codeFile !== undefined,
    WITH_WIFI: options.wifi !== undefined,
  };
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

type Values = Record<string, Record<string, unknown>>;

/**
 * Shrinking takes about a second, so boards share the result: a number that is the same on all of them is folded
 * in before, and any other value stands as a blank, `$$object$field()`, which is filled in after.
 */
function fieldsOf(values: Values, fleet: Values[]): { head: string; fields: Fields } {
  let head = "";
  const fields: Fields = {};
  for (const [object, record] of Object.entries(values)) {
    fields[object] = {};
    for (const [key, value] of Object.entries(record)) {
      const blank = `/* @__PURE__ */ $$${object}$${key}()`;
      if (value === undefined) continue;
      if (typeof value === "object" || typeof value === "string") {
        head += `const ${object}$${key} = ${blank};\n`;
        fields[object][key] = `${object}$${key}`;
      } else {
        const shared = fleet.every((other) => (other[object][key] ?? value) === value);
        fields[object][key] = shared ? `(${value})` : blank;
      }
    }
  }
  return { head, fields };
}

export async function programBuilder(
  plan: Plan,
  options: ProgramOptions,
): Promise<(index: number) => Promise<Program>> {
  const fleet: Values[] = plan.scenario.agents.map((_agent, index) => ({
    settings: { ...settingsOf(plan, index) },
    wiring: {
      ...boardWiringOf(plan, index, {
        broker: options.brokerOf(index),
        wifi: options.wifi,
        withUserCode: options.codeFile !== undefined,
      }),
    },
  }));
  const templates = new Map<string, string>();

  return async (index) => {
    const parts = partListOf(plan, index);
    const features = featuresOf(plan, index, options);
    const { head, fields } = fieldsOf(fleet[index], fleet);
    const key = JSON.stringify([parts, features, fields]);
    let template = templates.get(key);
    if (!template) {
      const folded = head + foldObjects(await bundleFirmware(parts, features), fields);
      template = await shrink(await shortenFields(await dropParameters(folded)));
      templates.set(key, template);
    }
    const text = template.replace(/\$\$(\w+)\$(\w+)\(\)/g, (_blank, object, field) =>
      sourceOf(fleet[index][object][field]),
    );
    return { text };
  };
}
